"""Solves each line of JSON on standard input with SciPy's native HiGHS, and answers with a line."""
import json
import os
import sys
import time
import warnings

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_array

# SciPy warns of the options that it hands on to HiGHS, and HiGHS itself may print.
warnings.simplefilter("ignore")
answers = os.fdopen(os.dup(1), "w")
os.dup2(os.open(os.devnull, os.O_WRONLY), 1)

for line in sys.stdin:
    ask = json.loads(line)
    matrix = csr_array((ask["values"], ask["indices"], ask["starts"]), shape=(len(ask["rowUpper"]), len(ask["costs"])))
    rows = LinearConstraint(matrix, ask["rowLower"], ask["rowUpper"])
    costs, kinds, bounds = np.array(ask["costs"]), np.array(ask["kinds"]), Bounds(0, ask["upper"])
    start = time.perf_counter()
    result = milp(costs, constraints=rows, integrality=kinds, bounds=bounds, options=ask["options"])
    seconds = time.perf_counter() - start
    point = None if result.x is None else result.x.tolist()
    print(json.dumps({"status": result.status, "objective": result.fun, "point": point, "seconds": seconds}), file=answers, flush=True)

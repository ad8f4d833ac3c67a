grammar Contract

// One token decides every choice, so a syntax error is reported at the token where it shows.
// Any keyword outside `Name` also counts as an ID (see syntax/lexer.ts), so a new keyword breaks no name.

entry ContractFile:
  (instances+=InstanceDeclaration | searches+=SearchDeclaration)*;

SearchDeclaration:
  'search' name=Name '{' (items+=SearchItem ','?)* '}';

SearchItem:
  VaryDeclaration | AimDeclaration;

VaryDeclaration:
  'vary' isWhole?='whole'? name=Name 'in' low=Expression '..' high=Expression;

AimDeclaration:
  kind=('maximize' | 'minimize' | 'expect' | 'where') value=Expression;

InstanceDeclaration:
  'instance' name=Name ('extends' parent=Parent)? '{' (items+=Item ','?)* '}';

Parent:
  name=Name;

Item:
  AgentDeclaration | AgentImport | ParamDeclaration | TeamDeclaration | RewardDeclaration | ClaimDeclaration
  | OfferDeclaration | BudgetDeclaration | ObjectiveDeclaration | PayDeclaration | DataDeclaration | FunctionDeclaration
  | HireDeclaration | MarginDeclaration | GuaranteeDeclaration | ShowDeclaration
  | SalaryDeclaration | OutsideDeclaration | RetainDeclaration | PayrollDeclaration | TermsDeclaration
  | ScenarioDeclaration | ShirkingDeclaration;

AgentDeclaration:
  'agent' agent=Reference (Cost | (takesOne?='one' 'of')? '{' (actions+=ActionDeclaration ','?)* '}') loops+=Loop*;

ActionDeclaration:
  'action' action=Reference Cost loops+=Loop*;

fragment Cost:
  'cost' cost=Expression ('with' '{' (attributes+=AttributeValue ','?)* '}')?;

AttributeValue:
  name=Name ':' value=Expression;

AgentImport:
  'agents' 'from' source=DataPath (takesOne?='one' 'of')?;

DataPath:
  path=STRING options+=FileOption*;

FileOption:
  kind='sheet' sheet=STRING | kind='columns' '{' (roles+=ColumnRole ','?)* '}' | kind='wide' | kind='numbered';

ColumnRole:
  name=Name ':' (header=STRING | position=NUMBER | '[' parts+=STRING (',' parts+=STRING)* ']');

DataDeclaration:
  'data' name=Name 'from' source=DataPath;

FunctionDeclaration:
  'function' name=Name '(' parameters+=Parameter (',' parameters+=Parameter)* ')' '=' value=Expression;

Parameter:
  name=Name;

HireDeclaration:
  'hire' (
    ('at' bound=('most' | 'least') | bound='exactly') count=Expression ('of' set=Expression)?
    | bound=('all' | 'none') 'of' set=Expression
    | team=Parameter 'where' condition=Expression
  ) loops+=Loop*;

ParamDeclaration:
  'param' name=Name Indices? '=' value=Expression loops+=Loop*;

TeamDeclaration:
  'team' name=Name '=' value=Expression;

ShowDeclaration:
  'show' name=Name ('(' team=Parameter ')')? '=' value=Expression;

ClaimDeclaration:
  'claim' negated?='not'? name=ID;

OfferDeclaration:
  'offer' name=Name '{' (entries+=Entry ','?)* '}';

BudgetDeclaration:
  'budget' value=Expression;

ObjectiveDeclaration:
  'maximize' isWorst?='worst'? name=ID;

ScenarioDeclaration:
  'scenario' scenario=Reference ('weight' weight=Expression)? '{' (params+=ParamDeclaration ','?)* '}' loops+=Loop*;

ShirkingDeclaration:
  'allow' keyword='shirking';

PayDeclaration:
  'pay' (rule=('equal' | 'fair') | ('in' rule='steps' 'of' | 'at' rule=('least' | 'most')) value=Expression);

MarginDeclaration:
  'margin' value=Expression;

SalaryDeclaration:
  'salary' value=Expression;

OutsideDeclaration:
  'outside' value=Expression;

RetainDeclaration:
  'retain' payees=Expression loops+=Loop*;

PayrollDeclaration:
  'payroll' 'at' 'most' value=Expression;

TermsDeclaration:
  'terms' 'of' payees=Expression '{' (items+=TermOfPay ','?)* '}' loops+=Loop*;

TermOfPay:
  SalaryDeclaration | OutsideDeclaration | MarginDeclaration | PayDeclaration;

GuaranteeDeclaration:
  keyword='guarantee';

RewardDeclaration:
  'reward' body=RewardBody;

RewardBody:
  AdditiveBody | XosBody | CoverageBody | TableBody | FormulaBody;

AdditiveBody:
  kind='additive' ('{' (entries+=Entry ','?)* '}' | 'from' source=DataPath);

XosBody:
  kind='xos' ('{' (clauses+=Clause ','?)* '}' | 'from' source=DataPath);

Clause:
  'clause' label=Reference? '{' (entries+=Entry ','?)* '}' loops+=Loop*;

Entry:
  agent=Reference ':' value=Expression loops+=Loop*;

CoverageBody:
  kind='coverage' (
    '{' ((elements+=ElementDeclaration | lines+=CoversLine) ','?)* '}'
    | 'from' source=DataPath ('weights' weights=DataPath)?
  );

ElementDeclaration:
  'element' element=Reference ('weight' weight=Expression)? loops+=Loop*;

CoversLine:
  agent=Reference 'covers' '{' (targets+=Target ','?)* '}' loops+=Loop*;

Target:
  element=Reference (':' probability=Expression)? loops+=Loop*;

TableBody:
  kind='table' '{' (rows+=TableRow ','?)* '}';

TableRow:
  set=Operand ':' value=Expression loops+=Loop*;

FormulaBody:
  kind='formula' '(' name=Name ')' '=' value=Expression;

Loop:
  'for' name=Name 'in' low=Expression ('..' high=Expression)? ('if' condition=Expression)?;

// Operators stay in a flat list, which keeps long sums shallow. Precedence is applied in elaboration.
Expression:
  Operand ({infer Chain.operands+=current} ((
    operators+=('or' | 'and' | '==' | '!=' | '<=' | '>=' | '<' | '>' | 'in' | '|' | '&' | '+' | '-' | '*' | '/' | '^')
    | operators+=NOT_BEFORE_IN 'in'
  ) operands+=Operand)+)?;

Operand infers Expression:
  {infer NumberLiteral} text=NUMBER
  | {infer TextLiteral} text=TEXT
  | {infer ListLiteral} '[' arguments+=Argument (',' arguments+=Argument)* ']'
  | {infer Prefixed} operator=('-' | 'not') operand=Operand
  | {infer Group} '(' inner=Expression ')'
  | {infer SetLiteral} '{' ((members+=SetMember | pairs+=Pair) ','?)* '}'
  | {infer Let} LET binding=Parameter '=' value=Expression LET_IN body=Expression
  | {infer Conditional} 'if' conditions+=Expression 'then' results+=Expression 'else'
    ('if' conditions+=Expression 'then' results+=Expression 'else')* otherwise=Expression
  | {infer Use} name=(ID | STRING) (Indices | called?='(' arguments+=Argument (',' arguments+=Argument)* ')')?
    attribute=Attribute?;

Argument:
  value=Expression loops+=Loop*;

Pair:
  key=KEY ':' value=Expression;

SetMember:
  agent=Reference loops+=Loop*;

Reference:
  name=Name Indices? attribute=Attribute?;

Attribute:
  '.' name=Name;

fragment Indices:
  '[' indices+=Expression (',' indices+=Expression)* ']';

Name returns string:
  ID | STRING | 'if' | 'then' | 'else' | 'and' | 'or' | 'not' | 'in' | 'for';

terminal NUMBER: /(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?%?/;
terminal ID: /[\p{ID_Start}_]\p{ID_Continue}*/u;
terminal STRING: /"(?:\\.|[^"\\\r\n])*"|“[^“”"\r\n]*[”"]/;
terminal TEXT: /'(?:''|[^'\r\n])*'/;
// Only the lexer can tell these from a name, from text, and from a test of membership.
terminal LET: /let(?=\s)/;
terminal LET_IN: /in(?=\s)/;
terminal KEY: /'(?:''|[^'\r\n])*'(?=\s*:)/;
terminal NOT_BEFORE_IN: /not(?=\s+in)/;

hidden terminal WHITESPACE: /\s+/;
hidden terminal LINE_COMMENT: /\/\/[^\n\r]*/;
hidden terminal BLOCK_COMMENT: /\/\*[\s\S]*?\*\//;

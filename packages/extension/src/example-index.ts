/** `examples/index.json`, which the build writes for the extension and for the playground. */
export interface ExampleIndex {
  /** The data files too. */
  files: string[];
  topics: { topic: string; examples: { path: string; title: string; summary: string }[] }[];
}

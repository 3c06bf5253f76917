/** The entry of dist/yaml.cjs, so that commands without a project do not load the parser. */
export {
  Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  Pair,
  parseDocument,
  Scalar,
  YAMLMap,
} from 'yaml';

// Finds the names of class members that nothing outside the package's own code can see or spell.
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

/** What these folders send may be read by another thread, process or release. */
const SENDERS = /(^|\/)src\/(pool|cluster|cli)\//;

const filesIn = (folder, extension) =>
  readdirSync(folder)
    .filter((name) => name.endsWith(extension))
    .map((name) => readFileSync(`${folder}/${name}`));

function visitAll(node, visit) {
  visit(node);
  ts.forEachChild(node, (child) => visitAll(child, visit));
}

const nameOf = ({ name }) => (name && ts.isIdentifier(name) ? name.text : undefined);
const isMember = (node) => ts.isClassElement(node) || ts.isParameterPropertyDeclaration(node, node.parent);

/** The words of the public types, and the exports of the WebAssembly modules. */
const publishedNames = () => [
  ...filesIn('dist', '.d.ts').flatMap((text) =>
    String(text)
      .replace(/\/\*.*?\*\//gs, '')
      .split(/\W+/),
  ),
  ...filesIn('build', '.wasm').flatMap((bytes) =>
    WebAssembly.Module.exports(new WebAssembly.Module(bytes)).map(({ name }) => name),
  ),
];

/** The property that a node reads or writes by name, with a node that has the type of its owner. */
function accessOf(node) {
  if (ts.isPropertyAccessExpression(node)) return { name: node.name.text, owner: node.expression };
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent))
    return { name: (node.propertyName ?? node.name).text, owner: node.parent };
  return undefined;
}

/**
 * A name counts only if a class declares it, and all of these hold:
 * - no public type, WebAssembly module, other package or part of the language has it;
 * - no string spells it, and no object literal has it as a key, which `Object.keys` might show;
 * - no enum has it, since the compiler defines an enum's members by strings;
 * - every access is to a declared property, so none is to a caller's object or to a dictionary.
 *
 * It needs the types in dist/.
 */
export function internalMembers() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const members = new Set();
  const visible = new Set(publishedNames());
  const accesses = [];

  for (const file of program.getSourceFiles()) {
    const isOwn = fileNames.includes(file.fileName);
    const sends = SENDERS.test(file.fileName.replace(process.cwd(), ''));
    visitAll(file, (node) => {
      if (!isOwn) {
        if (!ts.isParameter(node)) visible.add(nameOf(node));
      } else if (ts.isStringLiteralLike(node)) visible.add(node.text);
      else if (ts.isEnumMember(node)) visible.add(nameOf(node));
      else if (ts.isObjectLiteralExpression(node)) for (const each of node.properties) visible.add(nameOf(each));
      else if (isMember(node)) (sends ? visible : members).add(nameOf(node));
      else if (accessOf(node)) accesses.push(accessOf(node));
    });
  }
  for (const { name, owner } of accesses) {
    if (!members.has(name) || visible.has(name) || owner.kind === ts.SyntaxKind.ThisKeyword) continue;
    const type = checker.getApparentType(checker.getNonNullableType(checker.getTypeAtLocation(owner)));
    if (!type.getProperty(name)) visible.add(name);
  }
  const taken = new Set([...members, ...visible, ...accesses.map(({ name }) => name)]);
  return { names: [...members].filter((name) => name && !visible.has(name)), taken };
}

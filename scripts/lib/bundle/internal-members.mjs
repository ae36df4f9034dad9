// Finds the names of properties that nothing outside the package's own code can see or spell.
import { readdirSync } from 'node:fs';
import ts from 'typescript';

/** What these folders send may be read by another thread, process or release. */
const SENDERS = /(^|\/)src\/(pool|cluster|cli)\//;
/** These declare thousands of names. Only those that the source uses count. */
const HOSTS = /lib\.webworker|node_modules\/(@types\/node|undici-types|bullmq|ioredis)\//;
const LISTS_KEYS = /^Object\.(keys|entries)$/;

function visitAll(node, visit) {
  visit(node);
  ts.forEachChild(node, (child) => visitAll(child, visit));
}

const nameOf = ({ name }) => (name && ts.isIdentifier(name) ? name.text : undefined);
const isMember = (node) =>
  ts.isClassElement(node) || ts.isTypeElement(node) || ts.isParameterPropertyDeclaration(node, node.parent);
const isKey = (node) => ts.isObjectLiteralElement(node) && !ts.isSpreadAssignment(node);
const isOwn = (node) => !node.getSourceFile().isDeclarationFile;
/** Declared by another package or the language, or as an export of a module that is imported whole. */
const isForeign = ({ declarations = [] }) =>
  declarations.some((each) => !isOwn(each) || !(isMember(each) || isKey(each)));

/** The property that a node reads or writes by name, with a node that has the type of its owner. */
function accessOf(node) {
  if (ts.isPropertyAccessExpression(node)) return { name: node.name.text, owner: node.expression };
  if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.dotDotDotToken)
    return { name: (node.propertyName ?? node.name).text, owner: node.parent };
  return undefined;
}

/** The source, and the public types in dist/. */
export function readProgram() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const published = readdirSync('dist').filter((name) => name.endsWith('.d.ts'));
  return ts.createProgram([...fileNames, ...published.map((name) => `dist/${name}`)], options);
}

/** Returns a visitor of the source's nodes, which calls `show` with each name that their types give away. */
function byTypes(checker, show) {
  const typeOf = (node) => checker.getTypeAtLocation(node);
  function variantsOf(type) {
    const present = checker.getApparentType(checker.getNonNullableType(type));
    return present.isUnion() ? present.types : [present];
  }
  const propertiesOf = (type) => variantsOf(type).flatMap((each) => each.getProperties());
  const showAll = (type) => propertiesOf(type).forEach(({ name }) => show(name));

  const compared = new Set();
  /** A value of one type is taken for another, and so is each of its parts. */
  function pass(given, taken) {
    const pair = `${given.id} ${taken.id}`;
    if (given === taken || compared.has(pair)) return;
    compared.add(pair);
    for (const to of variantsOf(taken)) {
      if (to.getStringIndexType()) showAll(given);
      for (const from of variantsOf(given)) {
        for (const part of [
          (type) => type.getNumberIndexType(),
          (type) => type.getCallSignatures()[0]?.getReturnType(),
        ])
          if (part(from) && part(to)) pass(part(from), part(to));
        for (const wanted of to.getProperties()) {
          const found = from.getProperty(wanted.name);
          if (!found) continue;
          if (isForeign(found) || isForeign(wanted)) show(wanted.name);
          if (!isForeign(found)) pass(checker.getTypeOfSymbol(found), checker.getTypeOfSymbol(wanted));
        }
      }
    }
  }

  return (node) => {
    const access = accessOf(node);
    if (access?.name) {
      const properties = variantsOf(typeOf(access.owner)).flatMap((each) => each.getProperty(access.name) ?? []);
      if (properties.length === 0 || properties.some(isForeign)) show(access.name);
    }
    const taken = ts.isExpression(node) && checker.getContextualType(node);
    if (taken) pass(typeOf(node), taken);
    if (ts.isPropertyAssignment(node) && typeOf(node).getProperty('schema')) show(nameOf(node));
    if (ts.isCallExpression(node) && LISTS_KEYS.test(node.expression.getText())) showAll(typeOf(node.arguments[0]));
    if (ts.isForInStatement(node)) showAll(typeOf(node.expression));
    if (ts.isAsExpression(node) && propertiesOf(typeOf(node.expression)).length === 0) showAll(typeOf(node));
  };
}

/**
 * A name counts only if the source reads it, and all of these hold:
 * - no public type, other package or part of the language has it, and no sender uses it;
 * - no string spells it, and no enum has it, since the compiler defines an enum's members by strings;
 * - every access is to a declared property, so none is to a dictionary;
 * - no object with it is taken for a dictionary, has its keys listed, or is a table of shapes;
 * - no unchecked value, such as a caller's, is asserted to have it.
 *
 * The commonest come first. The source's other properties are `taken`: they keep their names.
 */
export function internalMembers(program) {
  const visible = new Set();
  const show = (name) => visible.add(name);
  const showByTypes = byTypes(program.getTypeChecker(), show);
  const reads = new Map();
  const declared = new Set();

  for (const file of program.getSourceFiles()) {
    if (HOSTS.test(file.fileName)) continue;
    const isHidden = isOwn(file) && !SENDERS.test(file.fileName.replace(process.cwd(), ''));
    visitAll(file, (node) => {
      const read = accessOf(node)?.name;
      const name = read ?? (isMember(node) || isKey(node) ? nameOf(node) : undefined);
      if (name) (isHidden ? declared : visible).add(name);
      if (read) reads.set(read, (reads.get(read) ?? 0) + 1);
      if (ts.isEnumMember(node)) show(nameOf(node));
      if (ts.isStringLiteralLike(node) && !(isHidden && ts.isLiteralTypeNode(node.parent))) show(node.text);
      if (isHidden) showByTypes(node);
    });
  }
  const names = [...reads.keys()].filter((name) => !visible.has(name));
  const taken = new Set([...declared, ...reads.keys()].filter((name) => visible.has(name) || !reads.has(name)));
  return { names: names.sort((a, b) => reads.get(b) - reads.get(a)), taken };
}

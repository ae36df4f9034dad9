// Finds the private members of classes. Nothing else can reach them, so every class may give them the same short names.
import { relative } from 'node:path';
import ts from 'typescript';

const isThis = (node) => node?.kind === ts.SyntaxKind.ThisKeyword;

function isPrivate(member) {
  const flags = ts.getCombinedModifierFlags(member);
  return flags & ts.ModifierFlags.Private && !(flags & ts.ModifierFlags.Static);
}

/** The members that a class reaches in any other way than `this.name` or `const { name } = this`. */
function reachedOtherwise(declaration, checker) {
  const found = new Set();
  function check(owner, name) {
    const { declarations } = checker.getNonNullableType(checker.getTypeAtLocation(owner)).getProperty(name) ?? {};
    if (declarations?.some((each) => ts.findAncestor(each, ts.isClassLike) === declaration)) found.add(name);
  }
  function visit(node) {
    if (ts.isPropertyAccessExpression(node) && !isThis(node.expression)) check(node.expression, node.name.text);
    if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression))
      check(node.expression, node.argumentExpression.text);
    if (ts.isObjectBindingPattern(node) && !(ts.isVariableDeclaration(node.parent) && isThis(node.parent.initializer)))
      for (const { propertyName, name } of node.elements) check(node, (propertyName ?? name).text ?? '');
    if (ts.isBinaryExpression(node) && ts.isObjectLiteralExpression(node.left))
      for (const { name } of node.left.properties) check(node.right, name?.text ?? '');
    ts.forEachChild(node, visit);
  }
  visit(declaration);
  return found;
}

/**
 * For each "module Class", such as "wasm/arena Arena", the private members that it reaches only through `this`.
 * A subclass has no entry, as its names must differ from those of its base.
 */
export function privateMembers(program) {
  const byClass = new Map();
  for (const file of program.getSourceFiles().filter((each) => !each.isDeclarationFile)) {
    const module = relative('src', file.fileName).replace(/\.ts$/, '');
    for (const declaration of file.statements.filter(ts.isClassDeclaration)) {
      if (declaration.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)) continue;
      const parameters = declaration.members.find(ts.isConstructorDeclaration)?.parameters ?? [];
      const excluded = reachedOtherwise(declaration, program.getTypeChecker());
      const names = [...parameters, ...declaration.members].filter(isPrivate).map(({ name }) => name?.text);
      byClass.set(
        `${module} ${declaration.name.text}`,
        [...new Set(names)].filter((name) => name && !excluded.has(name)),
      );
    }
  }
  return byClass;
}

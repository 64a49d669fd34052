// Reads the declarations that the package publishes.
import { resolve } from "node:path";
import ts from "typescript";
import manifest from "../../package.json" with { type: "json" };

/** Each type that a public function or method names and that no entry point exports, with its user. */
export function hiddenTypes(root) {
  const entries = Object.values(manifest.exports).flatMap(({ types }) =>
    types ? resolve(root, types) : [],
  );
  const program = ts.createProgram(entries, {
    module: ts.ModuleKind.NodeNext,
    types: [],
    noLib: true,
  });
  const checker = program.getTypeChecker();
  const original = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exported = entries
    .flatMap((entry) =>
      checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))),
    )
    .map(original);

  const build = resolve(root, "dist");
  const hidden = new Set();
  const visit = (node, user) => {
    // Only the package makes a model.
    if (ts.isConstructorDeclaration(node) && user === "Mdp") return;
    const named = ts.isTypeReferenceNode(node) && checker.getSymbolAtLocation(node.typeName);
    const type = named && original(named);
    const isOwn = type?.declarations?.some(
      (each) =>
        !ts.isTypeParameterDeclaration(each) && each.getSourceFile().fileName.startsWith(build),
    );
    if (isOwn && !exported.includes(type)) hidden.add(`${type.name} in ${user}`);
    ts.forEachChild(node, (child) => visit(child, user));
  };
  for (const { flags, name, declarations } of exported) {
    const isCallable = flags & (ts.SymbolFlags.Function | ts.SymbolFlags.Class);
    if (isCallable && name !== "Fraction") declarations.forEach((node) => visit(node, name));
  }
  return [...hidden];
}

import type { Matrix } from "../linear/matrix.js";

/**
 * The strongly connected components of a matrix's graph, each after all that it depends on.
 * This is Tarjan's algorithm, with its own stack because a chain can be a million rows long.
 */
export function components(matrix: Matrix): number[][] {
  const FINISHED = matrix.length + 1;
  const discovered = new Int32Array(matrix.length);
  const lowest = new Int32Array(matrix.length);
  const nextEdge = new Int32Array(matrix.length);
  const open: number[] = [];
  const found: number[][] = [];
  let clock = 0;

  for (let root = 0; root < matrix.length; root++) {
    const path = discovered[root] ? [] : [root];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (!discovered[node]) {
        discovered[node] = lowest[node] = ++clock;
        open.push(node);
      }
      const { columns } = matrix[node];
      if (nextEdge[node] < columns.length) {
        const target = columns[nextEdge[node]];
        if (discovered[target]) {
          lowest[node] = Math.min(lowest[node], lowest[target]);
          nextEdge[node]++;
        } else {
          path.push(target);
        }
        continue;
      }
      path.pop();
      if (lowest[node] === discovered[node]) {
        const component = open.splice(open.lastIndexOf(node));
        for (const member of component) lowest[member] = FINISHED;
        found.push(component);
      }
    }
  }
  return found;
}

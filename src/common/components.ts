/** For each node, those that it leads to. */
export type Graph = readonly { readonly columns: ArrayLike<number> }[];

/**
 * The strongly connected components of a graph, each after all that it depends on.
 * This is Tarjan's algorithm, with its own stack because a chain can be a million rows long.
 */
export function components(graph: Graph): number[][] {
  const FINISHED = graph.length + 1;
  const discovered = new Int32Array(graph.length);
  const lowest = new Int32Array(graph.length);
  const nextEdge = new Int32Array(graph.length);
  const open: number[] = [];
  const found: number[][] = [];
  let clock = 0;

  for (let root = 0; root < graph.length; root++) {
    const path = discovered[root] ? [] : [root];
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (!discovered[node]) {
        discovered[node] = lowest[node] = ++clock;
        open.push(node);
      }
      const { columns } = graph[node];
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

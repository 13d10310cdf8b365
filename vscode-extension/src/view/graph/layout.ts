/** Places the boxes and links of one part, with dagre. */

import { type EdgeLabel, Graph, type GraphLabel, type NodeLabel, type Point } from "@dagrejs/dagre";
import { layout } from "@dagrejs/dagre";

import type { Link, Part, Target } from "./parts";
import { type Text, linkText, targetText } from "./text";

export interface Box extends Text, Point {
  target: Target;
}

export interface Route {
  link: Link;
  points: Point[];
  label: Text & Point;
}

export interface Drawing {
  width: number;
  height: number;
  boxes: Box[];
  routes: Route[];
}

type Dagre = Graph<GraphLabel, NodeLabel, EdgeLabel>;

export function draw(part: Part): Drawing {
  const graph: Dagre = new Graph({ multigraph: true });
  graph.setGraph({ nodesep: 16, edgesep: 12, ranksep: 32, marginx: 12, marginy: 12 });

  const own = part.places.map(({ id }): Target => ({ kind: "place", id }));
  const targets = new Map([...own, ...part.links.map((it) => it.target)].map((t) => [keyOf(t), t]));
  const boxes = [...targets].map(([key, target]) => {
    const box = { ...targetText(target, part.places), target, x: 0, y: 0 };
    graph.setNode(key, box);
    return box;
  });
  const routes = part.links.map((link, index) => addLink(graph, link, `link ${index}`));

  // Writes `x`, `y` and `points` into the objects that the graph was given.
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, boxes, routes: routes.map((route) => route()) };
}

/** Adds a link to the graph. The result gives its route once the graph is laid out. */
function addLink(graph: Dagre, link: Link, name: string): () => Route {
  const from = keyOf({ kind: "place", id: link.source });
  const to = keyOf(link.target);
  const label = { ...linkText(link), x: 0, y: 0, labelpos: "c" as const, points: [] as Point[] };
  if (from !== to) {
    graph.setEdge(from, to, label, name);
    return () => ({ link, label, points: label.points });
  }
  // dagre lines up a node's own loops beside it, one through another. So a loop is drawn as two
  // edges, out to its label and back.
  const [out, back]: [EdgeLabel, EdgeLabel] = [{}, {}];
  graph.setNode(name, label);
  graph.setEdge(from, name, out, name);
  graph.setEdge(name, from, back, name);
  return () => ({ link, label, points: [...(out.points ?? []), ...(back.points ?? [])] });
}

function keyOf(target: Target): string {
  return JSON.stringify(target);
}

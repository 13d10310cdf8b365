/** Places boxes and links, with dagre. */

import { type EdgeLabel, Graph, type GraphLabel, type NodeLabel, type Point } from "@dagrejs/dagre";
import { layout } from "@dagrejs/dagre";

import { type Link, type Part, linksFrom } from "./parts";
import { type Text, boxText, linkText } from "./text";

/** Past these, layout takes seconds and nobody could follow the result. */
export const MOST_PLACES = 80;
export const MOST_LINKS = 160;
export const MOST_STEPS = 12;

export interface Box extends Text, Point {
  target: Link["target"];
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
  /** How many steps there was no room for. */
  omitted: number;
}

type Dagre = Graph<GraphLabel, NodeLabel, EdgeLabel>;

export function drawWhole(part: Part): Drawing | undefined {
  if (part.places.length > MOST_PLACES || part.links.length > MOST_LINKS) return undefined;
  const ids = part.places.map(({ id }) => id);
  return draw(part, ids, part.links, "TB");
}

/** One place and the steps from it. This stays readable however large the graph is. */
export function drawSteps(part: Part, id: number): Drawing {
  const all = linksFrom(part, id);
  const links = all.slice(0, MOST_STEPS);
  return { ...draw(part, [id], links, "LR"), omitted: all.length - links.length };
}

function draw(part: Part, ids: number[], links: Link[], rankdir: "TB" | "LR"): Drawing {
  const graph: Dagre = new Graph({ multigraph: true });
  graph.setGraph({ rankdir, nodesep: 14, edgesep: 12, ranksep: 32, marginx: 12, marginy: 12 });

  const targets = new Set([...ids, ...links.map((link) => link.target)]);
  const boxes = [...targets].map((target) => {
    const box = { ...boxText(part, target), target, x: 0, y: 0 };
    graph.setNode(keyOf(target), box);
    return box;
  });
  const routes = links.map((link, index) => addLink(graph, link, `link ${index}`));

  // Writes `x`, `y` and `points` into the objects that the graph was given.
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, boxes, routes: routes.map((route) => route()), omitted: 0 };
}

/** Adds a link to the graph. The result gives its route once the graph is laid out. */
function addLink(graph: Dagre, link: Link, name: string): () => Route {
  const [from, to] = [keyOf(link.source), keyOf(link.target)];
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

function keyOf(target: Link["target"]): string {
  return `box ${target}`;
}

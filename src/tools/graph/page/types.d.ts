// The data that the scripts of the page pass to one another.
import type { PictureLink, PictureNode } from '../types.js';

export type * from '../types.js';

export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

/** Its point is the top left corner. */
export interface Box extends Point, Size {}

export interface Labelled extends Box {
  name: string;
  path?: string;
}

/** A link between two codes. */
export interface Wire extends PictureLink {
  from: string;
  /** The configuration made it, by contributing to a collection. */
  contributed: boolean;
}

/** Where every code stands. */
export interface Layout {
  boxes: Map<string, Labelled>;
  groups: Labelled[];
  route(wire: Wire): string;
}

/** One box among folders: a folder or a single code. */
export interface Item {
  /** A folder's is the start that its codes share, such as `App_Web_`. */
  id: string;
  name: string;
  /** The folders before its name. */
  path: string;
  /** Every code in it, at any depth. */
  members: PictureNode[];
  /** What a folder shows when it is open. A code has none. */
  items: Item[];
  parent?: Item;
  /** It is no real folder, and only gathers what would be too many boxes. */
  gathered?: boolean;
}

/** All the links from one item to another. */
export interface Arrow {
  from: Item;
  to: Item;
  wires: Wire[];
  /** It runs against the order of the layers. */
  backward?: boolean;
  /** It is one of the light arrows without which there would be no cycle between folders. */
  closesCycle?: boolean;
}

/** What an open folder holds. */
export interface Level {
  folder: Item;
  /** Dependants first. */
  items: Item[];
  arrows: Arrow[];
  /** Each is a set of items that all reach one another. */
  cycles: Item[][];
}

export interface Route {
  /** Up to where the head starts. */
  points: Point[];
  tip: Point;
  /** In degrees, clockwise from the right. */
  heading: number;
  /** How far along each step it turns, from 0 to 1. By default, half way. */
  lean?: number;
  label: Point;
}

export interface Arrangement extends Size {
  boxes: Map<Item, Box>;
  routes: Map<Arrow, Route>;
}

/** One direction from the selected code. */
export interface Side {
  direct: { node: PictureNode; wire: Wire }[];
  /** The code itself, and all that lies that way. */
  reached: Set<string>;
}

/** What the reader has picked out. */
export interface Emphasis {
  selected?: PictureNode;
  needs?: Side;
  needed?: Side;
  arrow?: Arrow;
  cycle?: Item[];
  /** Missing when nothing is being searched for. */
  found?: Set<PictureNode>;
}

export interface Scene {
  /** By the id of a code. */
  boxes: Map<string, Box>;
  light(emphasis: Emphasis): void;
}

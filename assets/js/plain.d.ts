// What the ES modules use of the plain scripts beside this file. lwfcore/drawing/modules.py puts them before the modules.

import type { Edge, GraphNode } from "./course/pack.js";

type Attributes = Record<string, string | number | false | null | undefined | ((event: any) => unknown)>;
type Child = Node | string | false | null | undefined;
/** What a click or a key picked on a canvas. */
export type Target = { node?: number; edge?: number[] };

export function el<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, attributes?: Attributes, ...children: Child[]): HTMLElementTagNameMap[Tag];
export function svg(tag: string, attributes?: Attributes, ...children: Child[]): SVGElement;
export function button(label: Child, onclick: (event: MouseEvent) => unknown, attributes?: Attributes): HTMLButtonElement;
export function switcher(label: string, choices: Record<number, string>, onchange: (value: string) => unknown): { element: HTMLElement; set(chosen: number): void };
export function legendOf(marks: Set<string>): HTMLElement[];
export const CURSOR_KEYS: string;

export class Outbox {
  constructor(send: (events: object[]) => void);
  waiting: object[];
  post(event: object): void;
  acknowledge(id: number): void;
}

export class Canvas {
  constructor(options: { clickable?: boolean; title?: string; planned?: Edge[] });
  nodes: GraphNode[];
  edges: Edge[];
  planned: Edge[];
  nodeMarks: Record<number, string>;
  element: HTMLElement;
  svg: SVGElement;
  title: string;
  layers: Record<"plain" | "marked" | "badges" | "nodes", SVGElement>;
  drawn: Map<string, { element: SVGElement; badge: { element: SVGElement } | null }>;
  setNodes(nodes: GraphNode[]): void;
  show(edges: Edge[], nodeMarks?: Record<number, string>): void;
  targetOf(event: Event): Target;
}

export class Cursor {
  constructor(canvas: Canvas, options: { kinds: string[]; pick(target: Target): void; chosen(mark: string): boolean });
}

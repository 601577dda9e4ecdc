// The pack, as lwfcore/classroom/course writes it, and what the program asks of the place where it runs.

/** Text, its style, and the glossary's term that it uses, if any. */
export type Run = [text: string, style: "" | "b" | "i" | "bi", term: string];
export type Block = { item: boolean; runs: Run[] };

export type GraphNode = { name: string; x: number; y: number; mark: string };
export type Edge = [u: number, v: number, directed: number, mark: string, label: string];
type Captioned = { title: string; note: string };
/** `nodes` is the number of one of the stage's layouts. */
export type GraphPanel = Captioned & { kind: "graph"; nodes: number; edges: Edge[]; marks: string[] };
export type TablePanel = Captioned & { kind: "table"; head: string[]; rows: string[][]; room: number };
export type ScatterPanel = Captioned & { kind: "scatter"; axes: string[]; points: number[][]; slope: number };
export type HistogramPanel = Captioned & { kind: "histogram"; right: number[]; wrong: number[]; error: string };
export type BarsPanel = Captioned & { kind: "bars"; bars: [label: string, percentage: number, note: string][] };
export type Panel = GraphPanel | TablePanel | ScatterPanel | HistogramPanel | BarsPanel;
export type Scene = { panels: number[]; lead: string; text: string; tone: string };

/** A control has `count` values, numbered from 0. */
type Counted = { label: string; count: number; start: number };
export type ListDial = Counted & { kind: "choice" | "slider"; options: string[] };
export type SetDial = Counted & { kind: "set"; names: string[] };
export type OrderDial = Counted & { kind: "order"; names: string[]; first: string };
/** From each graph, the graph to which a click on each edge leads. */
export type EdgesDial = Counted & { kind: "edges"; moves: number[][] };
export type Dial = ListDial | SetDial | OrderDial | EdgesDial;

/** `states` has, for each state of the dials, the scenes to step through. */
export type Stage = { dials: Dial[]; states: number[][]; scenes: Scene[]; panels: Panel[]; layouts: GraphNode[][] };
export type Verdict = { right: boolean; text: Block[]; scene: number | null };
/** An answer is the number of an option, or with no options, of a state. `marks` has each answer's verdict. */
export type Task = { prompt: Block[]; how?: string; options: string[]; marks: number[]; verdicts: Verdict[] };
export type Screen = { words: Block[]; aside: Block[]; warning: string; stage: Stage; task: Task; topic?: string };

export type Part = { id: string; title: string; optional: boolean; answer: string; hasGraph: boolean };
export type Lesson = { key: string; title: string; parts: Part[] };
export type Offer = { name: string; title: string; own: boolean };
export type Exercise = { name: string; title: string; file: { questions: string }; screens: Screen[] };
export type Pack = {
  lessons: Lesson[];
  /** By lesson. In the dashboard, some may still be on their way. */
  screens: Record<string, Screen[] | undefined>;
  moved: Record<string, [key: string, id: string]>;
  glossary: Record<string, string>;
  offered: Offer[];
  /** Whether any other number can be asked for too. */
  anyNumber: boolean;
};

export type Sheet = { answers: (number | null)[]; student: string; attempt: number };
export interface Progress {
  isDone(lesson: Lesson, part: Part): boolean;
  finish(lesson: Lesson, part: Part): void;
  sheetOf(exercise: Exercise): Sheet;
  keep(exercise: Exercise, sheet: Sheet): void;
  /** A sentence if answers can't be kept, or "". */
  problem: string;
}

export interface Address {
  read(): URLSearchParams;
  write(place: Record<string, string>, isNewEntry: boolean): void;
}

/** The dashboard, a site or a learning management system. */
export interface Home {
  progress: Progress;
  address: Address;
  load(name: string): Promise<Exercise>;
  /** Only in a learning management system, which then takes the place of handing in. */
  score?(): { points: number; most: number };
  openInBuild?(what: object): void;
  forLecturers?(): void;
}

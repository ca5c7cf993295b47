import type { Markup } from "../dom";
import type { Scale, Sides } from "../state/state";

export interface FileText {
  text: string;
  version: string;
}

export interface Start {
  name: string;
  text: string;
  values: Record<string, string>;
  file: FileText | null;
  examples: { name: string; title: string; text: string }[];
}

export interface Mistake {
  code: string;
  isWarning: boolean;
  line: number;
  column: number;
  length: number;
  message: string;
  fix: string;
}

export interface Slider {
  name: string;
  label: string;
  math: Markup;
  meaning: string | null;
  unit: string | null;
  /** Its formula in the text; null if it has none. */
  written: string | null;
  value: number;
  range: Scale;
  isInitial: boolean;
}

export interface Series {
  name: string;
  label: string;
  colour: string;
  darkColour: string;
  usual: boolean;
}

export interface Outline {
  title: string | null;
  timeUnits: string | null;
  span: number;
  states: Series[];
  outputs: Series[];
  line: string | null;
  plane: string[] | null;
  against: string;
  sliders: Slider[];
}

export interface Spot {
  /** Null for a level across the whole chart. */
  x: number | null;
  y: number;
  lines: string[];
}

export interface ChartMap {
  id: string;
  frame: Sides;
  window: Sides;
  log: [boolean, boolean];
  spots: Spot[];
  curves: { name: string; colour: string; x: number[]; y: number[] }[];
}

export interface Picture {
  svg: Markup | null;
  /** Empty for the view's usual name. */
  title: string;
  caption: string;
  charts: ChartMap[];
  warnings: string[];
}

export interface Card {
  key: string;
  title: string;
  standing: string | null;
  /** Null while the finding is still to come. */
  entries: { lead: Markup; detail: Markup; marker: string | null }[] | null;
  aside: Markup;
  notes: string[];
  table: Markup | null;
}

export interface Answers {
  start: Start;
  file: FileText | null;
  save: FileText;
  check: Mistake[];
  outline: Outline;
  time: { time: Picture; values: Record<string, number> };
  portraits: { pictures: Record<string, Picture>; cards: Card[]; span: number | null };
  diagram: { diagram: Picture };
}

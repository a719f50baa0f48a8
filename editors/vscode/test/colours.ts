// How text looks on the screen, and how far apart two colours are for the eye.

import type { Locator } from "playwright-core";

/** Computed CSS values. */
export interface Look {
  colour: string;
  background: string;
  isUnderlined: boolean;
  isItalic: boolean;
}

/** The look of the last token in `line` that is just `text`. */
export function lookOf(line: Locator, text: string): Promise<Look> {
  const token = line.getByText(text, { exact: true }).last();
  return token.evaluate((element) => {
    const style = getComputedStyle(element);
    return {
      colour: style.color,
      background: getComputedStyle(element.closest(".monaco-editor") ?? element).backgroundColor,
      isUnderlined: style.textDecorationLine === "underline",
      isItalic: style.fontStyle === "italic",
    };
  });
}

/** The ratio of WCAG, which asks for 4.5. */
export function contrast({ colour, background }: Look): number {
  const one = toXyz(colour).y + 0.05;
  const other = toXyz(background).y + 0.05;
  return Math.max(one / other, other / one);
}

/** The distance in CIELAB, where about 2 can just be noticed. */
export function distance(one: Look, other: Look): number {
  const from = toLab(one.colour);
  const to = toLab(other.colour);
  return Math.hypot(from.l - to.l, from.a - to.a, from.b - to.b);
}

function toLab(colour: string): { l: number; a: number; b: number } {
  const { x, y, z } = toXyz(colour);
  const f = (t: number): number => (t > 0.008856 ? Math.cbrt(t) : 7.787 * t + 16 / 116);
  return { l: 116 * f(y) - 16, a: 500 * (f(x / 0.9505) - f(y)), b: 200 * (f(y) - f(z / 1.089)) };
}

function toXyz(colour: string): { x: number; y: number; z: number } {
  const [r = 0, g = 0, b = 0] = (colour.match(/\d+/g) ?? []).map((digits) => {
    const value = Number(digits) / 255;
    return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
  });
  return {
    x: 0.4124 * r + 0.3576 * g + 0.1805 * b,
    y: 0.2126 * r + 0.7152 * g + 0.0722 * b,
    z: 0.0193 * r + 0.1192 * g + 0.9505 * b,
  };
}

// Does the geometry of rectangles on a page.

/** In points, with y running down the page. */
export interface Point {
  x: number;
  y: number;
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function boxAround({ x, y }: Point, width: number, height = width): Box {
  return { left: x - width / 2, top: y - height / 2, right: x + width / 2, bottom: y + height / 2 };
}

export function boxBetween(a: Point, b: Point): Box {
  return {
    left: Math.min(a.x, b.x),
    top: Math.min(a.y, b.y),
    right: Math.max(a.x, b.x),
    bottom: Math.max(a.y, b.y),
  };
}

export function padded({ left, top, right, bottom }: Box, margin: number): Box {
  return { left: left - margin, top: top - margin, right: right + margin, bottom: bottom + margin };
}

export function shifted({ left, top, right, bottom }: Box, x: number, y: number): Box {
  return { left: left + x, top: top + y, right: right + x, bottom: bottom + y };
}

export function union(a: Box, b: Box): Box {
  return {
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  };
}

export function overlap(a: Box, b: Box): boolean {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

export function contains(outer: Box, inner: Box): boolean {
  return (
    outer.left <= inner.left &&
    inner.right <= outer.right &&
    outer.top <= inner.top &&
    inner.bottom <= outer.bottom
  );
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}

const BAND_HEIGHT = 12;

/** Boxes filed by horizontal band, so that a query meets only its neighbours. */
export class BoxIndex {
  private readonly bands = new Map<number, Box[]>();

  add(box: Box): void {
    for (let band = Math.floor(box.top / BAND_HEIGHT); band * BAND_HEIGHT <= box.bottom; band++) {
      const boxes = this.bands.get(band);
      if (boxes === undefined) this.bands.set(band, [box]);
      else boxes.push(box);
    }
  }

  /** Boxes that cover the point `except` do not count. */
  overlaps(box: Box, except?: Point): boolean {
    const counts = (other: Box): boolean =>
      overlap(box, other) && !(except && overlap(other, boxAround(except, 0)));
    for (let band = Math.floor(box.top / BAND_HEIGHT); band * BAND_HEIGHT <= box.bottom; band++) {
      if (this.bands.get(band)?.some(counts)) return true;
    }
    return false;
  }
}

// Places the neighbours of an open folder around its frame.
import { svg, widthOf } from './dom.mjs';
import { routeThrough } from './routes.mjs';
import { labelOf } from './shapes.mjs';

/** @import { Arrow, Box, Labelled, Size } from './types.js' */

const NEIGHBOUR = { height: 30, pitch: 42, distance: 78 };
const FRAME = { padding: 26, heading: 22 };

/**
 * The frame of an open folder, with what uses it in a column on its left and what it uses on its right.
 * @param {{ users: Arrow[], used: Arrow[] }} neighbours
 * @param {string} base The start of a name that goes without saying.
 */
export function surroundingsOf({ users, used }, base) {
  const sides = [
    { arrows: users, end: /** @type {const} */ ('from'), heading: 'Used by' },
    { arrows: used, end: /** @type {const} */ ('to'), heading: 'Uses' },
  ]
    .filter(({ arrows }) => arrows.length)
    .map((side) => {
      const names = side.arrows.map((arrow) => labelOf(arrow[side.end], base));
      return { ...side, names, width: Math.max(44, ...names.map((name) => widthOf(name, '13px'))) + 24 };
    });
  return {
    /** The room that all this takes from the folder's contents. */
    margin: {
      width: sides.reduce((sum, { width }) => sum + width + NEIGHBOUR.distance, 2 * FRAME.padding),
      height: 2 * FRAME.padding + FRAME.heading,
    },

    /** @param {Size} contents */
    around(contents) {
      const inner = Math.max(
        contents.height + 2 * FRAME.padding,
        NEIGHBOUR.pitch * Math.max(users.length, used.length),
      );
      /** @type {Box} */
      const frame = {
        x: -FRAME.padding,
        y: (contents.height - inner) / 2 - FRAME.heading,
        width: Math.max(contents.width, 160) + 2 * FRAME.padding,
        height: inner + FRAME.heading,
      };
      const columns = sides.map(({ arrows, end, heading, names, width }) => {
        const x = end === 'from' ? frame.x - NEIGHBOUR.distance - width : frame.x + frame.width + NEIGHBOUR.distance;
        const top = (contents.height - (arrows.length - 1) * NEIGHBOUR.pitch) / 2;
        const stops = end === 'from' ? [x + width, frame.x] : [frame.x + frame.width, x];
        const placed = arrows.map((arrow, index) => {
          const y = top + index * NEIGHBOUR.pitch;
          /** @type {Labelled} */
          const box = { x, y: y - NEIGHBOUR.height / 2, width, height: NEIGHBOUR.height, name: names[index] };
          return {
            arrow,
            end,
            box,
            route: routeThrough(
              arrow,
              stops.map((stop) => ({ x: stop, y })),
              false,
            ),
          };
        });
        return { placed, caption: svg('text', { class: 'caption', x: x + width / 2, y: top - 28 }, heading) };
      });
      return {
        frame,
        placed: columns.flatMap(({ placed }) => placed),
        captions: columns.map(({ caption }) => caption),
      };
    },
  };
}

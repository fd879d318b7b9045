// Runs the module under node. In a browser only the reading of the file differs.

import assert from "node:assert/strict";
import { randomFillSync } from "node:crypto";
import { readFileSync } from "node:fs";

const bytes = readFileSync(process.argv[2]);
const host = { random: () => randomFillSync(new BigInt64Array(1))[0] };
const shops = (await WebAssembly.instantiate(bytes, { host })).instance.exports;

// A line of shops, from south to north.
for (let id = 0; id < 3000; id++) {
  assert(shops.add(id, id / 100, 10));
}
assert(!shops.add(7, 0, 0));
assert.equal(shops.total_staff(), 13500);
assert.equal(shops.nearest_bakery(12.0, 10, 17), 1198n);
assert.equal(shops.search_cafe(2001), 2001n);
assert.equal(shops.most_alike(0.502, 9), 499n);

assert.throws(() => shops.set_staff(502, 500), WebAssembly.RuntimeError);
assert(shops.set_staff(502, 9));
assert.equal(shops.most_alike(0.502, 9), 502n);

console.log(`The module has ${Math.round(bytes.length / 1000)} kB, and every answer is right.`);

import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { formatGps, gpsToUtc, parseTime, utcToGps } from "../../../core/time/gps.ts";
import { gmstRadians } from "../../../core/time/sidereal.ts";
import { referenceRows } from "../../support/reference.ts";

describe("times against Astropy", () => {
  it("converts GPS and UTC both ways, leap seconds included", () => {
    for (const { gps, utc } of referenceRows("times.csv")) {
      expect(gpsToUtc(Number(gps))).toBe(utc);
      expect(utcToGps(utc!)).toBe(Number(gps));
    }
  });

  it("gives sidereal time to 1e-4 rad", () => {
    for (const row of referenceRows("times.csv")) {
      expect(Math.abs(gmstRadians(Number(row.gps)) - Number(row.gmstRadians))).toBeLessThan(1e-4);
    }
  });
});

describe("typed times", () => {
  it("come back as the same text", () => {
    expect(formatGps(parseTime("1126259640.413"))).toBe("1126259640.413");
  });

  it("may be UTC in its usual spellings", () => {
    for (const text of ["2017-08-14 10:30:43.5", "2017-08-14T10:30:43.5Z", " 2017-08-14 10:30:43,5 UTC"]) {
      expect(parseTime(text)).toBe(1186741861.5);
    }
  });

  it.each(["2017-02-30", "2017-08-14 10:30:60", "2017-08-14 25:00", "1.19E+09", "", "14/08/2017"])(
    "refuse %j",
    (text) => {
      expect(() => parseTime(text)).toThrow(`"${text}"`);
    },
  );

  it("survive the trip through UTC", () => {
    const roundTrip = fc.property(fc.integer({ min: 0, max: 2e9 }), (gps) => utcToGps(gpsToUtc(gps)) === gps);
    expect(fc.check(roundTrip, { seed: 1 }).failed).toBe(false);
  });
});

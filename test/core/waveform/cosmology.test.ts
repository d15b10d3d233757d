import { expect, it } from "vitest";
import {
  comovingDistanceMpc,
  luminosityDistanceMpc,
  redshiftAt,
  surveyedVolumeMpc3,
  surveyedVolumePerMpc,
} from "../../../core/waveform/cosmology.ts";
import { referenceRows } from "../../support/reference.ts";

it.each(referenceRows("cosmology.csv"))("has Astropy's distances and volume at z = $redshift", (row) => {
  const redshift = Number(row.redshift);
  expect(luminosityDistanceMpc(redshift) / Number(row.luminosityMpc)).toBeCloseTo(1, 6);
  expect(comovingDistanceMpc(redshift) / Number(row.comovingMpc)).toBeCloseTo(1, 6);
  expect(redshiftAt(Number(row.luminosityMpc)) / redshift).toBeCloseTo(1, 6);
  expect(surveyedVolumeMpc3(redshift) / Number(row.surveyedMpc3)).toBeCloseTo(1, 5);

  const stepMpc = Number(row.luminosityMpc) / 400;
  const shells = Array.from({ length: 400 }, (_, i) => stepMpc * surveyedVolumePerMpc(redshiftAt((i + 0.5) * stepMpc)));
  expect(shells.reduce((sum, shell) => sum + shell) / Number(row.surveyedMpc3)).toBeCloseTo(1, 4);
});

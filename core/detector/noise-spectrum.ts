/** An amplitude spectral density: strain per √Hz at 0, `stepHz`, 2 `stepHz`, … */
export type NoiseSpectrum = { stepHz: number; asd: Float32Array };

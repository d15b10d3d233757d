export { simulate, type Truth } from "../../jobs/simulation/simulate.ts";

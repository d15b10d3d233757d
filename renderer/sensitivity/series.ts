export { errorBars } from "../../plots/estimates.ts";

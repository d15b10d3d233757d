export { guideExample, practiceExample } from "../../../core/review/examples.ts";

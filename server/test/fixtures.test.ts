// The quick fixtures and examples, against the errors that they mark.
import { describeFixtures } from "./support/fixtures";

describe("fixtures", () => describeFixtures("quick"));

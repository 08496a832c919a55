import { describeFixtures } from "./support/fixtures";

describe("fixtures", () => describeFixtures("quick"));

import { describeFixtures } from "../support/fixtures";

describe("the slowest fixtures", () => describeFixtures("proofs"));

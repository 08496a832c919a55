import { describeFixtures } from "../support/fixtures";

describe("slow fixtures", () => describeFixtures("slow"));

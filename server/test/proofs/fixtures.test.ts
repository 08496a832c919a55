// The fixtures that are marked `// portent: proofs`.
import { describeFixtures } from "../support/fixtures";

describe("the slowest fixtures", () => describeFixtures("proofs"));

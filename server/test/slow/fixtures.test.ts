// The fixtures that are marked `// portent: slow`.
import { describeFixtures } from "../support/fixtures";

describe("slow fixtures", () => describeFixtures("slow"));

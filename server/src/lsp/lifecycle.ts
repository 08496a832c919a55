// Which messages may come when: `initialize` first and once, and only `exit` after `shutdown`.
import { ErrorCodes, Message, type MessageStrategy, ResponseError } from "vscode-languageserver/node";

/** A request that comes out of turn is passed on under this name, with the error for it as its parameters. */
export const OUT_OF_TURN = "$/portent/outOfTurn";

export interface Refusal {
  readonly code: number;
  readonly message: string;
}

export function refuse({ code, message }: Refusal): ResponseError {
  return new ResponseError(code, message);
}

export class Lifecycle implements MessageStrategy {
  private phase: "new" | "running" | "ended" = "new";

  handleMessage(message: Message, next: (message: Message) => void): void {
    if (Message.isRequest(message)) {
      const params = this.admit(message.method);
      const passed = params ? { ...message, method: OUT_OF_TURN, params } : message;
      next(passed);
    } else if (!Message.isNotification(message) || this.phase === "running" || message.method === "exit") next(message);
  }

  private admit(method: string): Refusal | undefined {
    if (this.phase === "ended") return { code: ErrorCodes.InvalidRequest, message: "The server has been shut down." };
    if (this.phase === "new" && method !== "initialize") {
      return { code: ErrorCodes.ServerNotInitialized, message: "The first request must be `initialize`." };
    }
    if (this.phase === "running" && method === "initialize") {
      return { code: ErrorCodes.InvalidRequest, message: "The server is initialized already." };
    }
    this.phase = method === "shutdown" ? "ended" : "running";
    return undefined;
  }
}

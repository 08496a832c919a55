// The base of everything that holds subscriptions or editor resources.
import type * as vscode from "vscode";

export class Disposables implements vscode.Disposable {
  private readonly owned: vscode.Disposable[] = [];

  protected own<T extends vscode.Disposable>(resource: T): T {
    this.owned.push(resource);
    return resource;
  }

  dispose(): void {
    for (const resource of this.owned.splice(0)) resource.dispose();
  }
}

import { dismiss, notify } from "../notices";
import type { Answers } from "./answers";

export class Refusal extends Error {
  constructor(
    message: string,
    readonly status: number,
  ) {
    super(message);
  }
}

export const unreachable = 0;

export async function post(route: string, body: unknown, lane?: string, signal?: AbortSignal): Promise<Response> {
  const headers = { "Content-Type": "application/json", ...(lane && { "Kermack-Lane": lane }) };
  const response = await fetch(`api/${route}`, { method: "POST", headers, body: JSON.stringify(body), signal }).catch(
    (failure: unknown) => {
      if (signal?.aborted) throw failure;
      notify("server", "The explorer has stopped. Run kermack explore again, and reload: the address holds your work.");
      throw new Refusal("The explorer has stopped.", unreachable);
    },
  );
  dismiss("server");
  if (!response.ok) throw new Refusal(((await response.json()) as { error: string }).error, response.status);
  return response;
}

export async function ask<R extends keyof Answers>(
  route: R,
  body: unknown = {},
  lane?: string,
  signal?: AbortSignal,
): Promise<Answers[R]> {
  return (await (await post(route, body, lane, signal)).json()) as Answers[R];
}

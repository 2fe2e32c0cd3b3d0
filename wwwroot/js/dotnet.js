/**
 * A component on the server.
 * @typedef {{ invokeMethodAsync(method: string, ...args: unknown[]): Promise<unknown> }} Component
 */

export {};

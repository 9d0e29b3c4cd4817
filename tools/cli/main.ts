#!/usr/bin/env node
// The handlers come before everything else is loaded: without one, SIGUSR1 would open Node's debugger.
const stop = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM', 'SIGUSR1'] as const) process.on(signal, () => stop.abort());
// A sweep's process stops too if the sweep dies. The channel to that must not keep it alive.
process.on('disconnect', () => stop.abort()).channel?.unref();
// A reader that has gone away, such as `head`, must not end a run.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

const { execute } = await import('./commands.js');
process.exitCode = await execute(process.argv.slice(2), stop.signal);

export {};

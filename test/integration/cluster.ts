// A Slurm cluster of one node, on loopback, with a munge key and socket of its own. It needs root.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:net';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { eventually } from '../support/command.js';

export const ARRAY_LIMIT = 4;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  server.close();
  return port;
}

export function slurm(command, ...args) {
  return execFileSync(command, args, { encoding: 'utf8' }).trim();
}

/** Points this process's Slurm commands at the cluster. Returns the function that stops it. */
export async function startCluster() {
  const root = fs.mkdtempSync(join(tmpdir(), 'ripen-slurm-'));
  const path = (name) => join(root, name);
  fs.chmodSync(root, 0o755);
  fs.writeFileSync(path('munge.key'), randomBytes(128), { mode: 0o600 });
  const settings = {
    ClusterName: 'ripen',
    SlurmctldHost: 'localhost(127.0.0.1)',
    SlurmctldPort: await freePort(),
    SlurmdPort: await freePort(),
    CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
    AuthType: 'auth/munge',
    // A requeued job waits until its old credential has expired.
    AuthInfo: `socket=${path('munge.socket')},cred_expire=5`,
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    SelectType: 'select/cons_tres',
    SelectTypeParameters: 'CR_CPU',
    SchedulerParameters: 'sched_interval=1,batch_sched_delay=0',
    SlurmdParameters: 'config_overrides',
    MaxArraySize: ARRAY_LIMIT,
    MailProg: '/bin/true',
    StateSaveLocation: path('state'),
    SlurmdSpoolDir: path('spool'),
    SlurmctldPidFile: path('slurmctld.pid'),
    SlurmdPidFile: path('slurmd.pid'),
    NodeName: `localhost NodeAddr=127.0.0.1 CPUs=${Math.max(2, availableParallelism())}`,
  };
  const partitions = ['PartitionName=main Nodes=localhost Default=YES', 'PartitionName=other Nodes=localhost'];
  fs.writeFileSync(
    path('slurm.conf'),
    [...Object.entries(settings).map((setting) => setting.join('=')), ...partitions, ''].join('\n'),
  );
  process.env.SLURM_CONF = path('slurm.conf');

  // Slurm listens on the address of its host's name. So each daemon gets a name of its own, whatever the machine's is.
  const daemons = [];
  const launch = (...command) => {
    const log = fs.openSync(path(`${command[0]}.log`), 'w');
    daemons.push(
      spawn('unshare', ['--uts', 'sh', '-c', 'hostname localhost && exec "$@"', 'sh', ...command], {
        stdio: ['ignore', log, log],
      }),
    );
  };
  const until = (condition) =>
    eventually(() => {
      if (daemons.every(({ exitCode }) => exitCode === null)) return condition();
      throw new Error(
        fs
          .readdirSync(root)
          .filter((name) => name.endsWith('.log'))
          .map((name) => fs.readFileSync(path(name), 'utf8'))
          .join('\n'),
      );
    });
  const stop = async () => {
    for (const daemon of daemons.toReversed().filter(({ exitCode }) => exitCode === null)) {
      daemon.kill();
      await once(daemon, 'exit');
    }
    fs.rmSync(root, { recursive: true, force: true });
  };
  try {
    launch(
      'munged',
      '--foreground',
      '--force',
      ...['key-file=munge.key', 'socket=munge.socket', 'pid-file=munge.pid', 'seed-file=munge.seed'].map(
        (flag) => `--${flag.replace('=', `=${root}/`)}`,
      ),
    );
    await until(() => fs.existsSync(path('munge.socket')));
    launch('slurmctld', '-D');
    launch('slurmd', '-D');
    await until(() =>
      spawnSync('sinfo', ['--noheader', '--format=%T'], { encoding: 'utf8' }).stdout?.startsWith('idle\n'),
    );
  } catch (error) {
    await stop();
    throw error;
  }
  return async () => {
    slurm('scancel', '--me');
    await until(() => slurm('squeue', '--noheader') === '');
    await stop();
  };
}

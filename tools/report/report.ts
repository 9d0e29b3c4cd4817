import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { InputError, messageOf } from '../../engine/errors.js';
import { packageFile } from '../../engine/package.js';
import { writeAtomically } from '../../engine/storage/files.js';
import { readBytes } from '../../engine/storage/lines.js';
import { collect } from '../sweep/collect.js';
import { isSweep, Plan } from '../sweep/plan.js';
import { summarizeSweep } from '../sweep/status.js';
import { besideAnother } from './beside.js';
import type { Content } from './content.js';
import { escapeMarkup } from './markup.js';
import { runContent } from './of-run.js';
import { sweepContent } from './of-sweep.js';

export const REPORT_FILE = 'report.html';
const OPENING = '<!doctype html>\n<html lang="en" data-ripen-report>\n';

export interface ReportOptions {
  /** The default is `report.html` in the directory. Only an earlier report is ever replaced. */
  readonly out?: string;
  /** For a run: another, whose film and values are drawn with its own. */
  readonly beside?: string;
}

/** Writes one HTML file on a run or a sweep, which may still be going, and returns its path. A sweep's tables are renewed first. */
export function report(directory: string, { out = join(directory, REPORT_FILE), beside }: ReportOptions = {}): string {
  if (existsSync(out) && (statSync(out).isDirectory() || readBytes(out, 0, OPENING.length).toString() !== OPENING)) {
    throw new InputError(`${out} exists already, and is not a report. Choose another --out.`);
  }
  const plan = isSweep(directory) && Plan.open(directory);
  if (beside !== undefined && (plan || isSweep(beside)))
    throw new InputError('--beside sets a run beside another run, and not a sweep.');
  const content = plan ? sweepContent(plan, summarizeSweep(plan), collect(plan)) : runContent(directory);
  const page = pageOf(beside === undefined ? content : besideAnother(content, runContent(beside)));
  try {
    mkdirSync(dirname(out), { recursive: true });
    writeAtomically(out, [page]);
  } catch (error) {
    throw new InputError(`Cannot write ${out}: ${messageOf(error)}. Choose another --out.`);
  }
  return out;
}

/** The content is data that the page's script sets as text. The policy lets that one script run, and nothing be fetched. */
function pageOf(content: Content): string {
  const [script, style] = ['page.js', 'page.css'].map((name) =>
    readFileSync(packageFile('dist', 'report', name), 'utf8'),
  );
  const hash = createHash('sha256').update(script).digest('base64');
  return `${OPENING}<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'sha256-${hash}'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(content.title)} · Ripen</title>
<style>${style}</style>
</head>
<body>
<noscript>This report needs JavaScript.</noscript>
<script id="content" type="application/octet-stream">${deflateSync(JSON.stringify(content)).toString('base64')}</script>
<script>${script}</script>
</body>
</html>
`;
}

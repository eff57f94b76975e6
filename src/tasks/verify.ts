import type { CartReport, Report } from '../model/report.js';
import type { RunOptions } from '../pipeline/options.js';
import { screenshotsOf } from '../pipeline/write.js';
import { writeFiles } from '../writers/atomic.js';
import { type OpenOptions, openImage, verifyOpened } from './open-image.js';
import { runTask } from './result.js';

export type VerifyOptions = OpenOptions & RunOptions;

/** Boots an image, ours or anyone's. One of ours has each entry started through its menu. */
export function verify(image: string, options: VerifyOptions = {}): Promise<Report> {
  return runTask({ carts: [] as CartReport[] }, options, async ({ carts }, problems) => {
    const opened = await openImage(image, options, problems);
    if (!opened) return;
    const listing = await verifyOpened(opened, options, problems);
    carts.push({ ...listing.report, outputs: [] });
    await writeFiles(screenshotsOf([listing], options.screenshots));
  });
}

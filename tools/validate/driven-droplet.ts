import { type Check, within } from './check.js';

export const drivenDropletChecks: readonly Check[] = [
  {
    title: 'the droplet at Δμ = 2',
    scale: 'quick',
    async measure(laboratory) {
      const { averages } = await laboratory.run('driven-droplet', { until: 6000 });
      return [
        {
          check: 'vapour density',
          provenance: 'paper',
          measured: averages.vapourDensity.mean,
          ...within(0.05, 0.0548),
        },
        { check: 'radius', provenance: 'paper', measured: averages.dropletRadius.mean, ...within(0.1, 8.46) },
      ];
    },
  },
];

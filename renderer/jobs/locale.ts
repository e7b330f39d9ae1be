import type { Locale } from '../../core/jobs/history-csv.ts';

const MS_PER_MINUTE = 60_000;

/** As a spreadsheet on this computer reads figures and times. */
export const SPREADSHEET_LOCALE: Locale = {
  decimalMark: (0.5).toLocaleString().includes(',') ? ',' : '.',
  localTime(isoDate) {
    const date = new Date(isoDate);
    return new Date(date.getTime() - date.getTimezoneOffset() * MS_PER_MINUTE)
      .toISOString()
      .slice(0, 19)
      .replace('T', ' ');
  },
};

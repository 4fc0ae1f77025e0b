import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { meaningOf } from '../../../lib/recordings/names.js';
import { RecordingError } from '../../../lib/recordings/recording.js';
import { SIGNAL_NAMES, SIGNALS } from '../../../lib/vitals/signals.js';
import { read } from '../../support/read-table-text.js';

describe('the same table', () => {
  const plain = 'Time,HR,Temp (°C),Note\n0,71,36.5,x\n2,0,36.75,y\n';
  const utf16 = Buffer.from(plain, 'utf16le');
  it.each<[string, string | Buffer]>([
    ['with a byte-order mark and CRLF', `\uFEFF${plain.replaceAll('\n', '\r\n')}`],
    ['with carriage returns alone', plain.replaceAll('\n', '\r')],
    ['in UTF-16', Buffer.concat([Buffer.of(0xff, 0xfe), utf16])],
    ['in big-endian UTF-16 with no mark', Buffer.from(utf16).swap16()],
    ['in a code page', Buffer.from(plain, 'latin1')],
    ['gzipped', gzipSync(plain)],
    ['with semicolons and decimal commas', `sep=;\n${plain.replaceAll(',', ';').replaceAll('.', ',')}`],
    ['with tabs', plain.replaceAll(',', '\t')],
    ['with quoted decimal commas', 'time,hr,temp\n0,71,"36,5"\n2,0,"36,75"'],
    [
      'with title rows, a row of units and a footer',
      'Night report\nPulse,68,average\n\ntime,hr,temp\ns,bpm,°C\n0,71,36.5\n,,\n2,0,36.75\nEnd of report',
    ],
    ['with a note over two lines', 'time,note,hr,temp\n0,"a, ""b""\nc",71,36.5\n2,5" tube,0,36.75'],
    ['with units in the cells', 'time,hr,temp\n0,71 bpm,36.5°C\n2,0 bpm,36.75 °C'],
    ['with trailing separators', 'time,hr,temp\n0,71,36.5,\n2,0,36.75,,'],
    ['in Fahrenheit that is not declared', 'time,hr,temp\n0,71,97.7\n2,0,98.15'],
    ['newest first', 'time,hr,temp\n2,0,36.75\n0,71,36.5'],
    ['with its header repeated', 'time,hr,temp\n0,71,36.5\nTime,HR,Temp\n2,0,36.75'],
    ['with one moment over two rows', 'time,hr,temp\n0,71,\n0,,36.5\n2,0,36.75\n2,0,36.75'],
  ])('%s', async (_, text) => {
    for (const pieceBytes of [3, 65_536]) {
      expect(await read(text, { pieceBytes })).toMatchObject({
        seconds: [0, 2],
        readings: [
          { hr: 71, temp: 36.5 },
          { hr: 0, temp: 36.75 },
        ],
      });
    }
  });
});

describe('columns', () => {
  it.each([
    ['ABP Dias', 'abpDia'],
    ['NBPsys', 'nibpSys'],
    ['NOM_PRESS_BLD_ART_ABP_MEAN', 'abpMean'],
    ['MDC_PULS_OXIM_SAT_O2', 'spo2'],
    ['NOM_TEMP', 'temp'],
    ['P1_Disatolic', 'abpDia'],
    ['NIBP_Systolic', 'nibpSys'],
    ['Mean BP(mmHg)', 'nibpMean'],
    ['NIBP (Sys)', 'nibpSys'],
    ['Solar8000/ART_MBP', 'abpMean'],
    ['SpO₂ %', 'spo2'],
    ['%SpO2', 'spo2'],
    ['PR(bpm)', 'pulse'],
    ['heartRateBpm', 'hr'],
    ['temp_f', 'temp'],
    ['Blood Pressure Systolic', 'nibpSys'],
    ['SpO2 Reminder', undefined],
    ['PAPmean', undefined],
    ['HR_max', undefined],
    ['FiO2', undefined],
    ['P2 Sys', undefined],
    ['CO2', undefined],
    ['O2 FI', undefined],
  ])('takes %s for %s', (title, signal) => expect(meaningOf(title)?.signal).toBe(signal));

  it('knows every name in the signal table', () => {
    for (const name of SIGNAL_NAMES)
      for (const alias of [name, ...SIGNALS[name].aliases, ...SIGNALS[name].standIns])
        expect(meaningOf(alias)?.signal, alias).toBe(name);
  });

  it('says which were used and which ignored', async () => {
    expect((await read('Time [s],HR,Note,RR (ms),temp F\n0,71,a,810,98.6')).notes).toBe(
      'a.csv: using "Time [s]" as seconds, "HR" as hr, "temp F" as temp (from °F); ignoring "Note", "RR (ms)"',
    );
  });

  it('drops each device\'s "no reading" code, but keeps a pulse of 127 or 255', async () => {
    const { readings } = await read(
      'time,spo2,pulse\n0,127,511\n1,255,255\n2,95,127\n3,91,255\n4,2047,8388607\n5,N/A,-32768',
    );
    expect(readings).toEqual([{}, {}, { spo2: 95, pulse: 127 }, { spo2: 91, pulse: 255 }, {}, {}]);
  });

  it('splits a pressure written as one cell, and converts kPa and fractions', async () => {
    expect((await read('time,BP,spo2,ABP mean (kPa)\n0,118/76,0.96,12')).readings).toEqual([
      { nibpSys: 118, nibpDia: 76, spo2: 96, abpMean: 90.01 },
    ]);
  });

  it('takes the one of two columns that has readings, and a stand-in only if it has', async () => {
    expect((await read('time,RR,CO2_RR,T1,T2,P1 Sys\n0,-,12,-,36.1,-2')).readings).toEqual([{ resp: 12, temp: 36.1 }]);
  });

  it('reads the rest of a file whose glucose could be either of two columns, and says so', async () => {
    const { readings, notes } = await read('time,hr,Glucose,glucose 2\n0,70,100,140');
    expect(readings).toEqual([{ hr: 70 }]);
    expect(notes).toMatch(/could each be glucose.*--map/);
  });

  it("follows --map, for the same sensor's other columns too", async () => {
    const text = 'when,SpO2 1,SpO2 2,Pulse 1,Pulse 2,x,hr\n5,90,91,60,61,15,70';
    const map = [
      ['spo2 2', 'spo2'],
      ['#6', 'resp'],
      ['when', 'time'],
      ['hr', 'ignore'],
    ];
    expect((await read(text, { map })).readings).toEqual([{ spo2: 91, pulse: 61, resp: 15 }]);
  });
});

describe('rows of another width', () => {
  it.each([
    ['two run together', 'time,hr,spo2\n0,60,97\n1,61,962,62,95\n9,63,94'],
    ['a capture with other columns', 'time,hr,spo2\n0,60,97\ntime,spo2,pulse\n1,96,61\ntime,hr,spo2\n9,63,94'],
    ['a short one from a writer that marks what is missing', 'time,hr,spo2,rr\n0,60,97,-\n1,61,96\n9,63,94,-'],
    ['a short one whose values have slipped', 'time,hr,spo2\n0,60,97\n1,96\n9,63,94'],
  ])('are skipped with a warning: %s', async (_, text) => {
    expect(await read(text)).toMatchObject({
      seconds: [0, 9],
      readings: [
        { hr: 60, spo2: 97 },
        { hr: 63, spo2: 94 },
      ],
      notes: expect.stringMatching(/line \d: skipped a row/),
    });
  });

  it('are read if they only leave off empty cells', async () => {
    expect((await read('time,hr,temp\n0,60\n1,61,37\n2,62\n')).readings).toEqual([
      { hr: 60 },
      { hr: 61, temp: 37 },
      { hr: 62 },
    ]);
  });
});

it.each<[string | Buffer, RegExp]>([
  ['', /a.csv has no samples/],
  ['time,hr\n', /a.csv has no samples/],
  ['a;b\n1;2', /No column names a vital sign.*--map/],
  ['hr\n60', /No column gives the time.*--step/],
  ['time,SpO2 1,SpO2 2\n0,91,92', /"SpO2 1", "SpO2 2" could each be spo2.*--map "SpO2 2=spo2"/],
  ['time,hr\n01/02/2024 08:00,60\n01/03/2024 08:00,60', /day or the month first.*--date-order/],
  ['time,hr\n0,60\n1,60\n2,60\n0,70\n1,70', /time starts again/],
  ['time,hr\nnoon,60', /Can't read the time "noon"/],
  ['time,temp\n0,36,5', /rows have 3 cells where the header has 2/],
  ['PK\x03\x04', /spreadsheet or zip/],
  [gzipSync('time,hr\n0,60\n').subarray(0, 20), /gzip data is cut short/],
  ['x'.repeat(1_200_000), /line over 1048576 bytes/],
])('refuses what it would misread %#', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

it('warns of a cell that is no number, but only a few times', async () => {
  const { readings, notes } = await read(
    `time,hr\n${Array.from({ length: 50 }, (_, i) => `${i},${i ? '6O' : 60}`).join('\n')}`,
  );
  expect(readings.slice(0, 2)).toEqual([{ hr: 60 }, {}]);
  expect(notes.split('\n').slice(5)).toEqual([
    'a.csv: line 7: took "6O" under "hr" for no reading.',
    'a.csv: in all, 49 cells were not numbers.',
  ]);
});

it('streams a file that is too long to hold', async () => {
  const rows = Array.from({ length: 200_000 }, (_, i) => `${i === 190_000 ? 5 : i},${60 + (i % 7)},padding-padding`);
  const { seconds, notes } = await read(`time,hr,note\n${rows.join('\n')}`);
  expect([seconds.length, seconds.at(-1)]).toEqual([199_999, 199_999]);
  expect(notes).toContain('earlier than one before it');
});

it('reads every number as Number does, however the bytes are cut', async () => {
  const cell = fc
    .tuple(fc.double({ min: -500, max: 500, noNaN: true }), fc.nat(17))
    .map(([n, places]) => n.toFixed(places));
  await fc.assert(
    fc.asyncProperty(fc.array(cell, { minLength: 1 }), fc.integer({ min: 1, max: 60 }), async (cells, pieceBytes) => {
      const { readings } = await read(`time,hr\r\n${cells.map((text, i) => `${i},${text}`).join('\r\n')}`, {
        pieceBytes,
      });
      expect(readings).toEqual(cells.map((text) => ({ hr: Number(text) })));
    }),
  );
});

it('gives rising times or a named error for any text', async () => {
  const word = fc.constantFrom(
    ...'0123456789,,,;\t\n\n\r.-e" :/',
    '\n1,',
    '1e300',
    '2024-03-14 ',
    '03/04/24 ',
    '12:00',
    'PM',
    'Mar ',
    'hr',
    'time',
    '\0',
    '°F',
    '\uFEFF',
  );
  const start = fc.constantFrom(
    '',
    'time,hr\n',
    'time,hr\n0,1\n',
    'date;time;bp;temp\n',
    'time,hr\n2024-03-14 12:00,1\n',
    'time,hr\n23:59,1\n',
  );
  await fc.assert(
    fc.asyncProperty(start, fc.array(word, { maxLength: 30, size: 'max' }), async (head, words) => {
      const result = await read(head + words.join('')).catch((error) => error);
      if (result instanceof RecordingError) return;
      expect(result).not.toBeInstanceOf(Error);
      expect(result.seconds.every((second, i) => second > (result.seconds[i - 1] ?? -1))).toBe(true);
    }),
    { numRuns: 3000 },
  );
});

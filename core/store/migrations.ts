/** Entry i takes a database from version i to version i + 1. A released entry never changes: add another. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE profiles (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    work_system TEXT NOT NULL DEFAULT 'G54',
    json TEXT NOT NULL
  ) STRICT;

  CREATE TABLE work_offsets (
    profile_id INTEGER NOT NULL REFERENCES profiles,
    work_system TEXT NOT NULL,
    x REAL NOT NULL,
    y REAL NOT NULL,
    z REAL NOT NULL,
    PRIMARY KEY (profile_id, work_system)
  ) STRICT;

  -- Apart from programs, since an update rewrites a whole row and a text may be huge.
  CREATE TABLE program_texts (
    sha256 TEXT PRIMARY KEY,
    text TEXT NOT NULL
  ) STRICT;

  CREATE TABLE programs (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    sha256 TEXT NOT NULL REFERENCES program_texts,
    line_count INTEGER NOT NULL,
    opened_at TEXT NOT NULL,
    cycle_time REAL,
    UNIQUE (name, sha256)
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    program_id INTEGER NOT NULL REFERENCES programs,
    profile_id INTEGER NOT NULL REFERENCES profiles,
    started_at TEXT NOT NULL,
    start_json TEXT NOT NULL,
    outcome TEXT NOT NULL DEFAULT 'running',
    reason TEXT,
    planned_seconds REAL,
    actual_seconds REAL,
    last_line INTEGER,
    fallbacks INTEGER NOT NULL DEFAULT 0
  ) STRICT;

  CREATE TABLE selection (
    id INTEGER PRIMARY KEY CHECK (id = 1),
    profile_id INTEGER REFERENCES profiles,
    program_id INTEGER REFERENCES programs
  ) STRICT;
  INSERT INTO selection (id) VALUES (1);
  `,
  // Positions and offsets gain the rotary axis.
  `
  ALTER TABLE work_offsets ADD COLUMN a REAL NOT NULL DEFAULT 0;

  UPDATE runs SET start_json = json_insert(start_json, '$.position[3]', 0,
    '$.offsets.G54[3]', 0, '$.offsets.G55[3]', 0, '$.offsets.G56[3]', 0,
    '$.offsets.G57[3]', 0, '$.offsets.G58[3]', 0, '$.offsets.G59[3]', 0);
  `,
  // What programs leave behind (rotations, the tool in the spindle, tool data), and each program's dialect.
  `
  ALTER TABLE work_offsets ADD COLUMN rotation REAL NOT NULL DEFAULT 0;
  ALTER TABLE profiles ADD COLUMN tool INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE programs ADD COLUMN dialect TEXT;

  CREATE TABLE changed_tools (
    profile_id INTEGER NOT NULL REFERENCES profiles,
    number INTEGER NOT NULL,
    x REAL NOT NULL,
    y REAL NOT NULL,
    z REAL NOT NULL,
    diameter REAL NOT NULL,
    comment TEXT NOT NULL,
    -- The offset and diameter that the profile gave this tool at the time.
    replaced_json TEXT NOT NULL,
    PRIMARY KEY (profile_id, number)
  ) STRICT;
  `,
  // What the operator chooses and writes, height maps, thumbnails, and runs that outlive their program and profile.
  `
  CREATE TABLE preferences (
    name TEXT PRIMARY KEY,
    json TEXT NOT NULL
  ) STRICT;

  CREATE TABLE macros (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE,
    text TEXT NOT NULL
  ) STRICT;

  CREATE TABLE mdi_history (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    text TEXT NOT NULL UNIQUE
  ) STRICT;

  CREATE TABLE height_maps (
    profile_id INTEGER PRIMARY KEY REFERENCES profiles,
    is_followed INTEGER NOT NULL,
    json TEXT NOT NULL
  ) STRICT;

  CREATE TABLE thumbnails (
    program_id INTEGER PRIMARY KEY REFERENCES programs,
    pixels BLOB NOT NULL
  ) STRICT;

  ALTER TABLE profiles ADD COLUMN is_from_screen INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE programs ADD COLUMN is_removed INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE selection ADD COLUMN file_path TEXT;
  ALTER TABLE selection ADD COLUMN file_sha256 TEXT;

  ALTER TABLE runs RENAME TO old_runs;
  CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    program_id INTEGER NOT NULL REFERENCES programs,
    -- Null once the profile is deleted. Its last name then stands in.
    profile_id INTEGER REFERENCES profiles,
    deleted_profile_name TEXT,
    profile_sha256 TEXT,
    started_at TEXT NOT NULL,
    start_line INTEGER,
    outcome TEXT NOT NULL DEFAULT 'running',
    reason TEXT,
    planned_seconds REAL,
    actual_seconds REAL,
    last_line INTEGER,
    fallbacks INTEGER NOT NULL DEFAULT 0,
    -- Last, since it may be long and a list of runs need not read it.
    start_json TEXT NOT NULL
  ) STRICT;
  INSERT INTO runs (id, program_id, profile_id, started_at, start_json, outcome, reason, planned_seconds,
    actual_seconds, last_line, fallbacks) SELECT * FROM old_runs;
  DROP TABLE old_runs;
  CREATE INDEX runs_by_program ON runs (program_id);
  `,
  // What a resume needs: the place, the offsets and tools there, and the results of probes and tool changes.
  `
  ALTER TABLE runs ADD COLUMN is_dismissed INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE runs ADD COLUMN checkpoint_json TEXT;
  `,
];

-- id is the ordinal of a row's last record in its class, and seq that record's
-- place in the whole log. time is its first record's, in ns since 1970. age is
-- how long the store had run, in seconds. data is written by package pack. sum
-- is a checksum of the other columns, and is NULL in a row from format 1.
CREATE TABLE series (id INTEGER PRIMARY KEY, count INT, seq INT, time INT, age INT, kind INT, name TEXT, data BLOB, sum INT);
CREATE TABLE summaries (id INTEGER PRIMARY KEY, count INT, seq INT, time INT, age INT, kind INT, name TEXT, data BLOB, sum INT);
CREATE TABLE events (id INTEGER PRIMARY KEY, count INT, seq INT, time INT, age INT, kind INT, name TEXT, data BLOB, sum INT);
-- Time comes first here so that a stroke and its card change one page.
CREATE INDEX summaries_by_time ON summaries (time, kind, name);
CREATE INDEX events_by_time ON events (kind, time, name);

CREATE TABLE state (id INTEGER PRIMARY KEY, key TEXT UNIQUE, value BLOB);

-- The last ordinal acknowledged in each class, and the age when last followed.
CREATE TABLE cursors (id INTEGER PRIMARY KEY, name TEXT UNIQUE, class INT, series INT, summaries INT, events INT, age INT, sum INT);

CREATE TABLE rejected (id INTEGER PRIMARY KEY, destination TEXT, reason TEXT, data BLOB, sum INT);

-- One row: the type ledger as JSON, behind its checksum. It holds a digest of
-- the table state, and of the cursors' names.
CREATE TABLE ledger (id INTEGER PRIMARY KEY, data BLOB);

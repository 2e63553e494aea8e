// Made-up logs in the shapes that well-known programs write. Each is made from the same arrivals.
import { DateTime } from 'luxon';

/** Milliseconds since 1970, across midnight. */
export const ARRIVALS = [
  0, 332, 1804, 3091, 3220, 4479, 7524, 8007, 11_037, 12_154, 15_996, 16_931, 21_600, 22_155,
].map((offset) => Date.UTC(2024, 2, 15, 23, 59, 50, 51) + offset);

const at = (time, format, zone = 'utc') =>
  DateTime.fromMillis(time, { zone, locale: 'en-US' }).toFormat(format);
const iso = (time) => new Date(time).toISOString();
const clf = (time, zone = 'UTC-7') => at(time, 'dd/MMM/yyyy:HH:mm:ss ZZZ', zone);
const plain = (time, mark = '.') => at(time, `yyyy-MM-dd HH:mm:ss${mark}SSS`);
const syslog = (time) => at(time, 'MMM dd HH:mm:ss');
const took = (i) => 40 + ((i * 7919) % 2900);
const each = (make) => `${ARRIVALS.map((time, i) => make(time, i, time + took(i))).join('\n')}\n`;
const records = (make) => ARRIVALS.map((time, i) => make(time, i, time + took(i)));
const jsonLines = (make) => each((...row) => JSON.stringify(make(...row)));
const seconds = (time) => Math.floor(time / 1000);
const AGENT = '"Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko)"';
const JAVA =
  '\njava.lang.IllegalStateException: token expired at 2023-01-02 03:04:05, user 7\n\tat a.B.c(B.java:12)\n\t... 3 more';
const PYTHON =
  '\nTraceback (most recent call last):\n  File "app.py", line 3, in <module>\nValueError: bad, very "bad';
const trace = (i, text) => (i % 5 === 1 ? text : '');

/**
 * `cut` is the resolution in milliseconds. With `keys`, the bare file must be refused or warned of
 * with `asks`; without, it must be read rightly and with no warning. `without` counts the lines with
 * no time.
 */
export const KINDS = {
  'Apache, combined': {
    cut: 1000,
    log: each(
      (t, i) =>
        `192.0.2.${i * 9} - ${i % 4 ? '-' : 'ann'} [${clf(t)}] "GET /r?from=2020-01-01T00:00:00Z,b HTTP/1.1" 200 ${i} "-" ${AGENT}`,
    ),
  },
  'Apache, virtual hosts and IPv6': {
    cut: 1000,
    log: each(
      (t, i) => `example.org:443 2001:db8:10:20:30::${i} - - [${clf(t)}] "\\x16\\x03\\"" 400 0`,
    ),
  },
  'Apache, errors': {
    cut: 1,
    log: each(
      (t, i) =>
        `[${at(t, "EEE MMM dd HH:mm:ss.SSS'000' yyyy")}] [core:error] [pid ${i}:tid 4] AH00128: no file`,
    ),
  },
  'nginx, behind proxies': {
    cut: 1000,
    log: each(
      (t) =>
        `192.0.2.1, 198.51.100.7 - - [${clf(t, 'UTC+5:30')}] "GET / HTTP/2.0" 200 5 "-" ${AGENT} 0.012`,
    ),
  },
  'nginx, errors': {
    cut: 1000,
    log: each(
      (t, i) =>
        `${at(t, 'yyyy/MM/dd HH:mm:ss')} [error] 7#7: *${i} open() failed, client: 192.0.2.1, server: a`,
    ),
  },
  'nginx, $msec': {
    cut: 1,
    log: each((t) => `192.0.2.1 ${(t / 1000).toFixed(3)} "GET /a,b HTTP/1.1" 200 512`),
  },
  'nginx, JSON': {
    cut: 1000,
    log: jsonLines((t) => ({
      time_local: clf(t),
      request: 'GET /',
      status: '200',
      request_time: '0.012',
    })),
  },
  'nginx, LTSV': { cut: 1000, log: each((t) => `time:[${clf(t)}]\thost:192.0.2.1\tstatus:200`) },
  'nginx, through syslog': {
    cut: 1000,
    log: each(
      (t, _, end) => `${syslog(end)} web nginx: 192.0.2.1 - - [${clf(t)}] "GET / HTTP/1.1" 200 5`,
    ),
  },
  Squid: {
    cut: 1,
    log: each(
      (t, i) =>
        `${(t / 1000).toFixed(3)} ${String(took(i)).padStart(6)} 192.0.2.1 TCP_MISS/200 512 GET http://example.org/a,b - HIER_DIRECT/192.0.2.9 text/html`,
    ),
  },
  Envoy: {
    cut: 1,
    log: each((t, i) => `[${iso(t)}] "GET / HTTP/1.1" 200 - 0 5 ${took(i)} 1 "-" ${AGENT}`),
  },
  HAProxy: {
    cut: 1,
    without: 1,
    log: `Mar 15 23:00:00 lb haproxy[7]: Proxy web started.\n${each((t, i, end) => `${syslog(end)} lb haproxy[7]: 192.0.2.1:40${i} [${at(t, 'dd/MMM/yyyy:HH:mm:ss.SSS')}] in~ web/a 10/0/30/69/109 200 2750 - - ---- 1/1/1/1/0 0/0 {a.org|b} "GET / HTTP/1.1"`)}`,
  },
  'HAProxy, to standard output': {
    cut: 1,
    log: each(
      (t) =>
        `192.0.2.1:4000 [${at(t, 'dd/MMM/yyyy:HH:mm:ss.SSS')}] in web/a 0/0/1/2/3 200 5 - - ---- 1/1/0/0/0 0/0 "GET / HTTP/1.1"`,
    ),
  },
  'AWS, application balancer': {
    cut: 1,
    log: each(
      (t, i, end) =>
        `${i % 2 ? 'h2' : 'https'} ${iso(end).replace('Z', '641Z')} app/lb/50dc 192.0.2.1:2817 10.0.0.1:80 0.000 0.001 0.000 200 200 34 366 "GET https://a.org:443/?t=2020-01-01T00:00:00Z HTTP/1.1" ${AGENT} - - arn:aws:x "Root=1-5833" "-" "-" 0 ${iso(t).replace('Z', '000Z')} "forward" "-" "-"`,
    ),
  },
  'AWS, classic balancer': {
    cut: 1,
    log: each(
      (t) =>
        `${iso(t).replace('Z', '000Z')} lb 192.0.2.1:2817 10.0.0.1:80 0.000073 0.001048 0.000057 200 200 0 29 "GET http://a.org:80/ HTTP/1.1" ${AGENT} - -`,
    ),
  },
  'AWS, CloudFront': {
    cut: 1000,
    log: `#Version: 1.0\n#Fields: date time x-edge-location sc-bytes cs(User-Agent) time-taken\n${each((t, i) => `${at(t, "yyyy-MM-dd'\t'HH:mm:ss")}\tFRA2\t${took(i)}\tcurl\t0.001`)}`,
  },
  'AWS, CloudTrail': {
    cut: 1000,
    log: JSON.stringify({
      Records: records((t) => ({
        eventVersion: '1.08',
        eventTime: iso(t).replace(/\.\d+/, ''),
        resources: [{ type: 'a' }],
      })),
    }),
  },
  'IIS, restarted with other fields': {
    cut: 1000,
    log: `#Software: Microsoft Internet Information Services 10.0\r\n#Date: 2024-03-15 00:00:00\r\n#Fields: date time s-ip cs(User-Agent) time-taken\r\n${each((t, i) => (i < 7 ? `${at(t, 'yyyy-MM-dd HH:mm:ss')} 192.0.2.1 Mozilla/5.0+(a;+b,+c) ${took(i)}` : `${i === 7 ? '#Date: 2024-03-15 23:59:58\n#Fields: s-sitename date time time-taken\n' : ''}W3SVC1 ${at(t, 'yyyy-MM-dd HH:mm:ss')} 5`))}`,
  },
  'IIS, its own format': {
    cut: 1000,
    log: each(
      (t, i) =>
        `192.0.2.1, -, ${at(t, 'MM/dd/yy, H:mm:ss')}, W3SVC2, SERVER, 192.0.2.9, ${took(i)}, 163, 3223, 200, 0, GET, /a, -,`,
    ),
  },
  Zeek: {
    cut: 1,
    log: `#separator \\x09\n#open\t2024-03-15-23-00-00\n#fields\tts\tuid\thost\n#types\ttime\tstring\tstring\n${each((t, i) => `${(t / 1000).toFixed(6)}\tC${i}\ta b`)}#close\t2024-03-16-01-00-00\n`,
  },
  'syslog, no year': {
    cut: 1000,
    log: each((t, i) => `${syslog(t)} host sshd[9${i}]: link 00:11:22:33:44:55, port 22; ok`),
  },
  'syslog, from a host named pm-01': { cut: 1000, log: each((t) => `${syslog(t)} pm-01 su: ok`) },
  'Java, with a narrow space before PM': {
    cut: 1000,
    without: 14,
    log: each((t) => `${at(t, 'MMM dd, yyyy h:mm:ss\u202fa')} a.B run\nINFO: ok`),
  },
  'syslog, with a priority': { cut: 1000, log: each((t) => `<34>${syslog(t)} host su: ok`) },
  'syslog, with a year': {
    cut: 1000,
    log: each((t) => `${at(t, 'MMM dd yyyy HH:mm:ss')}: %ASA-6-302013: Built connection`),
  },
  'syslog, year first': {
    cut: 1000,
    log: each((t) => `${at(t, 'yyyy MMM dd HH:mm:ss')} host app: ok`),
  },
  'syslog, RFC 5424': {
    cut: 1,
    log: each(
      (t) => `<165>1 ${at(t, "yyyy-MM-dd'T'HH:mm:ss.SSSZZ", 'UTC-7')} host app 87 - [a b="c"] ok`,
    ),
  },
  journalctl: {
    cut: 1,
    without: 1,
    log: `-- Logs begin at Fri 2024-03-01 10:00:00 UTC, end at Sat 2024-03-16 01:00:00 UTC. --\n${each((t) => `${at(t, 'MMM dd HH:mm:ss.SSS')}000 host app[1]: ok`)}`,
  },
  log4j: {
    cut: 1,
    without: 9,
    log: each((t, i) => `${plain(t, ',')} INFO [main] a.B: took one, two${trace(i, JAVA)}`),
  },
  'log4j, level first': {
    cut: 1,
    log: each((t, i) => `${i % 2 ? 'INFO ' : 'DEBUG'} [pool-1] ${plain(t, ',')} B.java:12 - ok`),
  },
  'log4j, with bars': {
    cut: 1,
    without: 9,
    log: each((t, i) => `${plain(t, ',')}|INFO|took one${i % 3 ? '' : '|x'}${trace(i, JAVA)}`),
  },
  'logback, no date': {
    cut: 1,
    log: each((t) => `${at(t + 3600e3, 'HH:mm:ss.SSS')} [main] INFO  a.B - ok`),
  },
  'Spring, with a banner': {
    cut: 1,
    without: 11,
    log: `  .   ____  _\n :: Spring Boot ::  (v3.2.0)\n\n${each((t, i) => `${iso(t)}  INFO 12 --- [nio-8080-exec-1] a.B : ok${trace(i, JAVA)}`)}`,
  },
  Tomcat: { cut: 1, log: each((t) => `${at(t, 'dd-MMM-yyyy HH:mm:ss.SSS')} INFO [main] a.B.c ok`) },
  Python: {
    cut: 1,
    without: 9,
    log: each((t, i) => `${plain(t, ',')}:INFO:root:ok${trace(i, PYTHON)}`),
  },
  'Python, in brackets': { cut: 1, log: each((t) => `[${plain(t, ',')}] INFO in app: ok`) },
  'Python, with bars': {
    cut: 1,
    without: 9,
    log: each((t, i) => `${plain(t)} | INFO     | app:run:3 - ok${trace(i, PYTHON)}`),
  },
  'Python, with commas': {
    cut: 1,
    keys: { decimal: 'comma' },
    asks: /decimal: comma/,
    log: each((t) => `${plain(t, ',')},INFO,ok`),
  },
  'Python, with commas and a header': {
    cut: 1,
    keys: { decimal: 'comma' },
    asks: /decimal: comma/,
    log: `time,level\n${each((t) => `${plain(t, ',')},INFO`)}`,
  },
  'statuses after a comma': {
    cut: 1000,
    log: each((t, i) => `${at(t, 'yyyy-MM-dd HH:mm:ss')},${i % 3 ? '200 OK' : '404 Not Found'},/a`),
  },
  Django: {
    cut: 1000,
    log: each((t) => `[${at(t, 'dd/MMM/yyyy HH:mm:ss')}] "GET / HTTP/1.1" 200 5`),
  },
  Gin: {
    cut: 1000,
    log: each(
      (t) => `[GIN] ${at(t, 'yyyy/MM/dd - HH:mm:ss')} | 200 |  1.2ms | 192.0.2.1 | GET "/"`,
    ),
  },
  'zap, with tabs': {
    cut: 1,
    without: 6,
    log: each(
      (t, i) =>
        `${at(t, "yyyy-MM-dd'T'HH:mm:ss.SSSZZZ", 'UTC+1')}\tINFO\tok\t{"a": 1, "b": 2}${trace(i, '\nmain.run\n\t/src/main.go:12')}`,
    ),
  },
  logfmt: { cut: 1, log: each((t) => `level=info time="${iso(t)}" msg="ok, done" took=3ms`) },
  'colour codes': { cut: 1, log: each((t) => `\x1b[32m${plain(t)}\x1b[0m INFO ok`) },
  'docker compose': {
    cut: 1,
    log: each((t) => `web-1  | ${iso(t).replace('Z', '000000Z')} GET /`),
  },
  Redis: { cut: 1, log: each((t) => `1:M ${at(t, 'dd MMM yyyy HH:mm:ss.SSS')} * ok`) },
  PostgreSQL: {
    cut: 1,
    keys: { zone: 'Europe/Berlin' },
    asks: /zone: Europe/,
    log: each((t) => `${plain(t + 3600e3)} CET [12] LOG:  duration: 1.2 ms`),
  },
  glog: {
    cut: 1,
    keys: { format: 'MMdd HH:mm:ss.SSSSSS' },
    asks: /another day.*format/,
    log: each((t) => `I${at(t, 'MMdd HH:mm:ss.SSS')}000    12 a.go:3] ok`),
  },
  Rails: {
    cut: 1000,
    without: 28,
    log: each(
      (t) =>
        `Started GET "/" for 192.0.2.1 at ${at(t, 'yyyy-MM-dd HH:mm:ss ZZZ', 'UTC+1')}\nProcessing by A#b as HTML\nCompleted 200 OK in 5ms (Views: 1.2ms | ActiveRecord: 0.3ms)`,
    ),
  },
  'pino, after a banner': {
    cut: 1,
    without: 2,
    log: `> app@1.0.0 start\n> node app.js\n\n${jsonLines((t, i) => ({ level: 30, time: t, pid: 7, responseTime: took(i) }))}`,
  },
  Caddy: {
    cut: 1,
    log: jsonLines((t, i) => ({
      level: 'info',
      ts: t / 1000,
      request: { uri: '/' },
      duration: took(i) / 1000,
    })),
  },
  'an end named time': {
    cut: 1,
    keys: { column: 'began' },
    asks: /column: "began"/,
    log: `time,began\n${each((t, _, end) => `${iso(end)},${t}`)}`,
  },
  'a latency named time_ms': {
    cut: 1,
    keys: { column: 'started' },
    asks: /"time_ms" or "started"/,
    log: `time_ms,started\n${each((t, i) => `${took(i)},${t}`)}`,
  },
  'two rows a request': {
    cut: 1,
    keys: { where: { event: 'start' } },
    asks: /several rows.*where/,
    log: `time,request_id,event\n${each((t, i, end) => `${iso(t)},r${i},start\n${iso(end)},r${i},end`)}`,
  },
  JMeter: {
    cut: 1,
    log: `timeStamp,elapsed,label,responseCode,responseMessage,threadName,dataType,success,failureMessage,bytes,sentBytes,grpThreads,allThreads,URL,Latency,IdleTime,Connect\n${each((t, i) => `${t},${took(i)},Home,200,"Samples : 1, failing : 0",Group 1-${i},text,true,${i % 5 ? '' : '"Expected ""a""\nbut got b"'},512,118,5,5,https://a.org/,12,0,3`)}`,
  },
  'k6, CSV': {
    cut: 1000,
    keys: { where: { metric_name: 'http_reqs' } },
    asks: /where: \{"metric_name": "http_reqs"\}/,
    log: `metric_name,timestamp,metric_value,check,method,status,extra_tags\n${each((t, i) => `http_reqs,${seconds(t)},1.000000,,GET,200,\nhttp_req_duration,${seconds(t)},${took(i)}.5,,GET,200,${i % 3 ? '' : `\nvus,${seconds(t)},5.000000,,,,`}`)}`,
  },
  'k6, JSON': {
    cut: 1,
    keys: { where: { metric: 'http_reqs' } },
    asks: /where: \{"metric": "http_reqs"\}/,
    without: 1,
    log: `{"type":"Metric","data":{"name":"http_reqs","type":"counter","thresholds":[],"submetrics":null},"metric":"http_reqs"}\n${each((t) => ['http_reqs', 'http_req_duration'].map((metric) => JSON.stringify({ metric, type: 'Point', data: { time: iso(t), value: 1, tags: { status: '200' } } })).join('\n'))}`,
  },
  Gatling: {
    cut: 1,
    keys: { where: { 1: 'REQUEST' }, column: 4 },
    asks: /where: \{1: REQUEST\}, column: 4/,
    log: `RUN\ta.Basic\tbasic\t${ARRIVALS[0] - 900}\t \t3.9.5\n${each((t, _, end) => `USER\tUsers\tSTART\t${t - 5}\nREQUEST\t\thome\t${t}\t${end}\tOK\t \nUSER\tUsers\tEND\t${end + 1}`)}`,
  },
  Vegeta: {
    cut: 1,
    log: each((t, i) => `${t}000000,200,${took(i)}000000,0,512,,aGk=,,${i},GET,http://a.org/`),
  },
  HAR: {
    cut: 1,
    log: JSON.stringify(
      {
        log: {
          version: '1.2',
          creator: { name: 'a' },
          pages: [{ startedDateTime: iso(0), id: 'p' }],
          entries: records((t, i) => ({
            _initiator: { entries: [{ a: 1 }] },
            request: { headers: [{ name: 'Date', value: ']}' }], cookies: [{ expires: iso(0) }] },
            response: { content: { text: i === 3 ? '\\"{['.repeat(300_000) : '' } },
            startedDateTime: iso(t),
            time: took(i),
          })),
        },
      },
      null,
      2,
    ),
  },
  'a JSON list of times': { cut: 1, log: JSON.stringify(ARRIVALS) },
  'a JSON list of texts': { cut: 1, log: JSON.stringify(ARRIVALS.map(iso), null, 1) },
  'a JSON list of lists': { cut: 1, log: JSON.stringify(records((t, i) => [`/a${i}`, iso(t)])) },
  'objects as jq prints them': {
    cut: 1,
    log: each((t) => JSON.stringify({ tags: [{ a: 1 }], time: iso(t) }, null, 2)),
  },
  Elasticsearch: {
    cut: 1,
    log: JSON.stringify({
      took: 3,
      hits: {
        total: { value: 14 },
        hits: records((t) => ({ _id: 'a', _source: { '@timestamp': iso(t) } })),
      },
    }),
  },
  'a table from psql': {
    cut: 1,
    log: ` id |       created_at        \n----+-------------------------\n${each((t, i) => `  ${i} | ${plain(t)}`)}(14 rows)\n`,
  },
  'a report with units and a total': {
    cut: 1,
    log: `Path;Time;Took\n;(UTC);ms\n${each((t, i) => `/a;${at(t, 'dd.MM.yyyy HH:mm:ss,SSS')};${took(i)}`)}Total;;9000\n`,
  },
};

export { EventTable as Chain } from './event-table.js';

import { z } from 'zod';

// A web worker has globals of its own, which the page's early.js does not reach.
z.config({ jitless: true });

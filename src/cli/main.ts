#!/usr/bin/env node
import module from 'node:module';

// The cache serves only what is loaded after it. Node 20 has none.
if ('enableCompileCache' in module) module.enableCompileCache();
await import('./program.ts');

// toolchains/old-frameworks runs the same tables on the older versions.
import Fastify from 'fastify';
import { compareWithBare } from './parity/compare.mjs';
import { tableFor as expressTable } from './parity/express.mjs';
import { tableFor as fastifyTable } from './parity/fastify.mjs';
import { applicationOn } from './support.mjs';

const express = await applicationOn('express');

compareWithBare('Fastify', fastifyTable(Fastify));
compareWithBare('Express', expressTable(express));

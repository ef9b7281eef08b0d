// The types that the router takes from Express. A project that has no Express may still type-check this source.
// @ts-ignore
export type { NextFunction, Request, Response, Router } from 'express';
// @ts-ignore
export type Express = { Router(options?: import('express').RouterOptions): import('express').Router };

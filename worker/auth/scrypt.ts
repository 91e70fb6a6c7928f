// A module of its own, so that loading it late brings these two and not all that better-auth/crypto exports.
export { hashPassword, verifyPassword } from 'better-auth/crypto';

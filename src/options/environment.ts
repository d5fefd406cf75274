/** `ON_DEMAND=off` turns off the catch-all and `defer`, so that a user can rule them out in one run. */
export const isTurnedOff = (): boolean => process.env.ON_DEMAND === 'off';

// The registers of an EtherCAT slave controller, and the states and codes of its application layer.

export const REGISTER = {
  features: 0x0008,
  station: 0x0010,
  linkStatus: 0x0110,
  control: 0x0120,
  status: 0x0130,
  statusCode: 0x0134,
  watchdogDivider: 0x0400,
  watchdogTime: 0x0420,
  watchdogStatus: 0x0440,
  eepromOwner: 0x0500,
  eepromControl: 0x0502,
  eepromAddress: 0x0504,
  eepromData: 0x0508,
  fmmus: 0x0600,
  syncManagers: 0x0800,
  portTimes: 0x0900,
  systemTime: 0x0910,
  receiveTime: 0x0918,
  timeOffset: 0x0920,
  timeDelay: 0x0928,
  timeDifference: 0x092c,
  syncActivation: 0x0981,
  syncStart: 0x0990,
  syncPeriod: 0x09a0,
  memory: 0x1000,
};

export const STATE = { init: 1, preOp: 2, safeOp: 4, op: 8 };
export const ERROR_FLAG = 0x10;

export const STATUS_CODE = {
  invalidChange: 0x11,
  unknownState: 0x12,
  invalidMailbox: 0x16,
  noValidOutputs: 0x19,
  synchronisation: 0x1a,
  watchdog: 0x1b,
  invalidOutputs: 0x1d,
  invalidInputs: 0x1e,
  noSync: 0x2d,
  invalidSync: 0x30,
  clockUnlocked: 0x32,
  invalidSyncPeriod: 0x36,
};

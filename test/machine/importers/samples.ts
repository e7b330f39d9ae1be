// Settings of invented machines, as each control writes them.

/** A router that homes to the front left. */
export const GRBL = `$0=10
$1=255
$3=2
$11=0.010
$13=0
$20=1
$21=0
$22=1
$23=3
$24=120.000
$25=1500.000
$27=2.000
$30=24000
$31=6000
$32=0
$100=80.000
$101=80.000
$102=400.000
$110=6000.000
$111=4800.000
$112=1200.000
$120=400.000
$121=300.000
$122=200.000
$130=600.000
$131=400.000
$132=90.000
ok
`;

/** An inch router with two motors on Y. */
export const INI = `# The big router
[EMC]
MACHINE = Plank router

[DISPLAY]
DISPLAY = axis

[RS274NGC]
RS274NGC_STARTUP_CODE = G17 G20 G90 G64 P0.002

[EMCMOT]
SERVO_PERIOD = 500000

[EMCIO]
TOOL_TABLE = tool.tbl
TOOL_CHANGE_POSITION = 10 1 -0.25

[KINS]
KINEMATICS = trivkins coordinates=XYYZ kinstype=BOTH
JOINTS = 4

[TRAJ]
COORDINATES = X Y Y Z
LINEAR_UNITS = inch
ANGULAR_UNITS = degree
MAX_LINEAR_VELOCITY = 5

[SPINDLE_0]
MAX_FORWARD_VELOCITY = 18000
MIN_FORWARD_VELOCITY = 4000

[AXIS_X]
MAX_VELOCITY = 4
MAX_ACCELERATION = 20
MIN_LIMIT = 0
MAX_LIMIT = 20

[JOINT_0]
TYPE = LINEAR
MAX_VELOCITY = 4.5
MAX_ACCELERATION = 25
MIN_LIMIT = -0.1
MAX_LIMIT = 20.1
BACKLASH = 0.002
STEP_SCALE = 4000
HOME = 1
HOME_OFFSET = -0.25
HOME_SEARCH_VEL = -1
HOME_LATCH_VEL = -0.1
HOME_SEQUENCE = 1

[AXIS_Y]
MAX_VELOCITY = 6
MAX_ACCELERATION = 15
MIN_LIMIT = 0
MAX_LIMIT = 40

[JOINT_1]
HOME = 39
HOME_OFFSET = 40.5
HOME_SEARCH_VEL = 1.5
HOME_LATCH_VEL = 0.125
HOME_SEQUENCE = -2

[JOINT_2]
HOME = 39
HOME_OFFSET = 40.52
HOME_SEARCH_VEL = 1.5
HOME_LATCH_VEL = 0.125
HOME_SEQUENCE = -2

[AXIS_Z]
MIN_LIMIT = -5
MAX_LIMIT = 0

[JOINT_3]
MAX_VELOCITY = 2
MAX_ACCELERATION = 10
HOME = -0.5
HOME_OFFSET = 0.125
HOME_SEARCH_VEL = 0.75
HOME_LATCH_VEL = 0.05
HOME_SEQUENCE = 0
`;

/** A plotter with two motors on Y. */
export const KLIPPER = `[include macros.cfg]

[printer]
kinematics: cartesian
max_velocity: 200
max_accel: 1500
max_z_velocity: 20
max_z_accel: 250
square_corner_velocity: 4

[stepper_x]
step_pin: PA1
endstop_pin: ^PB1
position_endstop: -3
position_min: -3
position_max: 320  # measured
homing_speed: 40

[stepper_y]
endstop_pin: ^PB2
position_endstop: 410
position_max: 410
homing_speed: 40
second_homing_speed: 4

[stepper_y1]
step_pin: PA3
endstop_pin: ^PB3

[stepper_z]
endstop_pin: ^PB4
#position_endstop: 58
position_max: 60

[gcode_macro PARK]
gcode:
    G0 X0
    [this is no section]

#*# <---------------------- SAVE_CONFIG ---------------------->
#*# DO NOT EDIT THIS BLOCK OR BELOW. The contents are auto-generated.
#*#
#*# [stepper_z]
#*# position_endstop = 59.25
`;

export const WIRED_KLIPPER = `[mcu]
serial: /dev/serial/by-id/usb-Klipper_stm32g0b1xx_1F00-if00

[board_pins]
aliases:
    Y_STEP=PB10, Y_DIR=PB2,
    Y_STOP=PC1

[printer]
kinematics: cartesian
max_velocity: 100
max_accel: 500

[stepper_x]
step_pin: PB13
dir_pin: !PB12
enable_pin: !PB14
microsteps: 16
rotation_distance: 40
endstop_pin: ^PC0
position_endstop: 0
position_max: 300

[tmc2209 stepper_x]
uart_pin: PC11
tx_pin: PC10
uart_address: 2
run_current: 0.8
hold_current: 0.5
stealthchop_threshold: 999999
interpolate: False

[stepper_y]
step_pin: Y_STEP
dir_pin: Y_DIR
enable_pin: ! mcu:PB14
microsteps: 32
rotation_distance: 40
endstop_pin: ^!Y_STOP
position_endstop: 0
position_max: 200

[stepper_z]
step_pin: PB0
dir_pin: PC5
microsteps: 8
full_steps_per_rotation: 400
rotation_distance: 8
gear_ratio: 80:20, 3:2
step_pulse_duration: 0.000005
endstop_pin: ~PC2
position_endstop: 80
position_max: 80

[probe]
pin: ^!PC14
z_offset: 0
`;

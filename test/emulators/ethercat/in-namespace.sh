#!/bin/sh
# unshare -rn sh in-namespace.sh INTERFACE SOCAT-ADDRESS BRIDGE [ARGUMENT...]
# Makes a veth pair, joins its far end to the address, and becomes the bridge. The tap and the bridge end with each other.
set -eu
PATH="$PATH:/usr/sbin:/sbin"
interface=$1 address=$2
shift 2

# With no address of their own, the two ends send nothing by themselves.
ip -batch - <<END
link add name $interface type veth peer name far-end
link set dev $interface addrgenmode none
link set dev far-end addrgenmode none
link set dev far-end up
link set dev $interface up
END

# A bridge that hangs would block its test for ever, so the tap gives up after 100 s without a frame.
setpriv --pdeathsig KILL sh -c \
  'setpriv --pdeathsig KILL socat -t 0 -T 100 INTERFACE:far-end "$1"; echo "The tap has ended" >&2; kill -KILL $PPID' \
  tap "$address" </dev/null >/dev/null &

until grep -q ' 0003 ' /proc/net/packet && [ "$(ip -oneline link show | grep -c 'state UP')" = 2 ]; do sleep 0.005; done
exec "$@" 3>&- 4>&-

#!/usr/bin/env bash
# Runs a command beside three network namespaces on a bridge, for the partitions of FailoverTest and ClusterSoakTest.
# It needs root, ip and nft.
# All of it lives in a network and a mount namespace of its own, and goes when the command ends.
set -euo pipefail
if [[ ${1:-} != --inside ]]; then
  exec unshare --net --mount -- "$0" --inside "$@"
fi
shift
mount -t tmpfs tmpfs /run
ip link set lo up
ip link add switch type bridge
ip address add 10.0.0.100/24 dev switch
ip link set switch up
for member in 0 1 2; do
  ip netns add "member-$member"
  ip link add "port-$member" type veth peer name eth0 netns "member-$member"
  ip link set "port-$member" master switch up
  ip -n "member-$member" address add "10.0.0.$((member + 1))/24" dev eth0
  ip -n "member-$member" link set eth0 up
  ip -n "member-$member" link set lo up
done
UNCROSS_TEST_NAMESPACES=1 exec "$@"

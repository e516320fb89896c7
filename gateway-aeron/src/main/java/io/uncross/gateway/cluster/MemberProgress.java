package io.uncross.gateway.cluster;

/**
 * Where a member stands in its cluster.
 *
 * @param role one of leader, follower and candidate
 * @param term rises with each election
 * @param logBytes how much of the log it knows to be committed
 * @param lagBytes how much of that it has yet to read
 * @param lagSeconds how long ago it last had read all that was committed; an idle leader commits four times a second
 */
public record MemberProgress(int member, String role, long term, long logBytes, long lagBytes, double lagSeconds) {}

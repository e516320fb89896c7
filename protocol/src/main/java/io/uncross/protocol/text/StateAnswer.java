package io.uncross.protocol.text;

import static java.util.Map.entry;

import io.uncross.protocol.sbe.AccountUpdateDecoder;
import io.uncross.protocol.sbe.ActivityRowDecoder;
import io.uncross.protocol.sbe.BalanceUpdateDecoder;
import io.uncross.protocol.sbe.BlockRowDecoder;
import io.uncross.protocol.sbe.CampaignUpdateDecoder;
import io.uncross.protocol.sbe.DenomRegisteredDecoder;
import io.uncross.protocol.sbe.DiscountScheduleUpdateDecoder;
import io.uncross.protocol.sbe.FeedLimitsRowDecoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.GrantUpdateDecoder;
import io.uncross.protocol.sbe.InsuranceFundUpdateDecoder;
import io.uncross.protocol.sbe.MarginModeUpdateDecoder;
import io.uncross.protocol.sbe.MarkPriceDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.OrderRowDecoder;
import io.uncross.protocol.sbe.ParameterRowDecoder;
import io.uncross.protocol.sbe.PointsRowDecoder;
import io.uncross.protocol.sbe.PoolRowDecoder;
import io.uncross.protocol.sbe.PositionUpdateDecoder;
import io.uncross.protocol.sbe.ProposalTextRowDecoder;
import io.uncross.protocol.sbe.ProposalUpdateDecoder;
import io.uncross.protocol.sbe.RewardPoolDecoder;
import io.uncross.protocol.sbe.SharesRowDecoder;
import io.uncross.protocol.sbe.StaleRowDecoder;
import io.uncross.protocol.sbe.TierRowDecoder;
import io.uncross.protocol.text.Json.Members;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Sorts the rows of a State query into the sections of its answer. Equal states give equal text. */
final class StateAnswer {
    private static final String ACCOUNT = "account";
    private static final String MARKETS = "markets";
    private static final String ZERO = "0";

    private final Members answer;
    private final Map<String, Members> fundsById = new HashMap<>();
    private final List<Members> grants = new ArrayList<>();
    private final NavigableMap<Long, Members> buckets = new TreeMap<>();
    private final NavigableMap<Long, Members> rewardPools = new TreeMap<>();
    private final NavigableMap<Long, Members> vestingPools = new TreeMap<>();
    private final NavigableMap<Long, Members> proposals = new TreeMap<>();

    /** Every section is always there, in this order. */
    StateAnswer(Members answer) {
        this.answer = answer;
        for (String section : List.of("block", "denoms", "wallets", "balances", "orders", "positions", MARKETS)) {
            answer.object(section);
        }
        answer.object("insurance");
        answer.put("pools", new Members().put("fees", Members.sorted()).put("community", Members.sorted()));
        answer.object("stakes");
        answer.list("grants");
        answer.list("buckets");
        answer.object("tiers");
        answer.put("first_cycle_over", Json.bool(false)).put("campaign", Json.bool(false));
        answer.object("reward_points");
    }

    void add(int templateId, Members row) {
        row.members().remove("event");
        switch (templateId) {
            case BlockRowDecoder.TEMPLATE_ID -> answer.put("block", row);
            case DenomRegisteredDecoder.TEMPLATE_ID ->
                answer.object("denoms").put(row.text("denom"), new Members().copy(row, "decimals", "native"));
            case BalanceUpdateDecoder.TEMPLATE_ID -> addBalance(row);
            case OrderRowDecoder.TEMPLATE_ID -> addOrder(row);
            case PositionUpdateDecoder.TEMPLATE_ID -> addPosition(row);
            case MarketUpdateDecoder.TEMPLATE_ID -> addMarket(row);
            case MarkPriceDecoder.TEMPLATE_ID ->
                market(row.text(ReservedKeys.MARKET)).put("mark_price", row.get("price"));
            case FundingUpdateDecoder.TEMPLATE_ID ->
                market(row.text(ReservedKeys.MARKET))
                        .copy(row, "cumulative_funding", "premium", "next_funding")
                        .put("expected_funding_rate", row.get("expected_rate"));
            case InsuranceFundUpdateDecoder.TEMPLATE_ID -> addFund(row);
            case SharesRowDecoder.TEMPLATE_ID -> fund(row).object("shares").put(row.text(ACCOUNT), row.get("shares"));
            case GrantUpdateDecoder.TEMPLATE_ID -> grants.add(row);
            case DiscountScheduleUpdateDecoder.TEMPLATE_ID -> answer.copy(row, "first_cycle_over");
            case ActivityRowDecoder.TEMPLATE_ID ->
                entry(buckets, "start", row.text("start"))
                        .object("activity")
                        .put(row.text(ACCOUNT), row.get("activity"));
            case TierRowDecoder.TEMPLATE_ID ->
                answer.object("tiers").put(row.text(ACCOUNT), new Members().copy(row, "tier", "ttl"));
            case CampaignUpdateDecoder.TEMPLATE_ID -> answer.put("campaign", row.get("in_force"));
            case RewardPoolDecoder.TEMPLATE_ID -> addPool(row);
            case StaleRowDecoder.TEMPLATE_ID ->
                market(row.text(ReservedKeys.MARKET))
                        .put("stale", Json.bool(true))
                        .put("stale_reason", row.get("reason"));
            case AccountUpdateDecoder.TEMPLATE_ID -> addControls(row);
            case MarginModeUpdateDecoder.TEMPLATE_ID -> {
                answer.object("margin_modes").put(row.text(ReservedKeys.SUBACCOUNT), row.get("mode"));
                answer.object("cross");
            }
            case PoolRowDecoder.TEMPLATE_ID ->
                answer.object("cross")
                        .object(row.text(ReservedKeys.SUBACCOUNT))
                        .put(
                                row.text("denom"),
                                new Members().copy(row, "equity", "maintenance", "requirement", "free"));
            case FeedLimitsRowDecoder.TEMPLATE_ID -> answer.list("feed_limits").add(row);
            case ProposalTextRowDecoder.TEMPLATE_ID ->
                entry(proposals, "proposal_id", row.text("proposal_id")).copy(row, "title", "description");
            case ParameterRowDecoder.TEMPLATE_ID -> addParameter(row);
            case PointsRowDecoder.TEMPLATE_ID -> addPoints(row);
            case ProposalUpdateDecoder.TEMPLATE_ID ->
                entry(proposals, "proposal_id", row.text("proposal_id")).copy(row, "proposer");
            default -> {}
        }
    }

    void finish() {
        grants.sort(Comparator.comparing((Members grant) -> grant.text("granter"))
                .thenComparing(grant -> grant.text("grantee")));
        answer.list("grants").addAll(grants);
        answer.list("buckets").addAll(buckets.values());
        answer.list("reward_pools").addAll(rewardPools.values());
        answer.list("vesting_pools").addAll(vestingPools.values());
        answer.list("proposals").addAll(proposals.values());
    }

    /** A balance that is zero is left out, as one that was never touched is. */
    private void addBalance(Members row) {
        String owner = row.text("owner");
        String denom = row.text("denom");
        Json total = row.get("total");
        if (row.text("place").equals(ReservedKeys.MARKET)) {
            market(owner).put("balance", total);
        } else if (!row.text("total").equals(ZERO) || !row.text("available").equals(ZERO)) {
            switch (row.text("place")) {
                case "wallet" -> answer.object("wallets").object(owner).put(denom, total);
                case "subaccount" ->
                    answer.object("balances")
                            .object(owner + "/" + row.text("number"))
                            .put(denom, new Members().copy(row, "available", "total"));
                case "stake" -> answer.object("stakes").put(owner, total);
                case "fee_pool" -> answer.object("pools").object("fees").put(denom, total);
                case "community_pool" ->
                    answer.object("pools").object("community").put(denom, total);
                default -> {}
            }
        }
    }

    private void addOrder(Members row) {
        Members order = new Members().copy(row, ReservedKeys.MARKET, "side", "type", "price", "unfilled");
        if (row.text("stage").equals("conditional")) {
            order.copy(row, "trigger_price");
        }
        for (String key : List.of("margin", "expiration_block")) {
            order.put(key, row.text(key).equals(ZERO) ? null : row.get(key));
        }
        if (row.get("worst_price") != null) {
            order.put("price", row.get("worst_price"));
        }
        order.copy(row, "time_in_force", "expires_at", "self_trade", "hold", "stage", "order_id");
        String key = row.get("cid") != null
                ? row.text("cid")
                : row.get(ReservedKeys.ORDER_HASH) != null
                        ? row.text(ReservedKeys.ORDER_HASH)
                        : "#" + row.text("order_id");
        answer.object("orders").object(row.text(ReservedKeys.SUBACCOUNT)).put(key, order);
    }

    private void addControls(Members row) {
        boolean suspended = Boolean.parseBoolean(row.text("suspended"));
        answer.object("controls")
                .put(
                        row.text(ACCOUNT),
                        new Members().copy(row, "cancel_at").put("suspended", suspended ? Json.bool(true) : null));
    }

    private void addPosition(Members row) {
        Members position = new Members()
                .put("side", Json.string(row.text("side").equals("buy") ? "long" : "short"))
                .copy(row, "quantity", "entry_price", "margin")
                .copy(row, "mark_price", "unrealised_profit", "funding_owed", "margin_ratio")
                .copy(row, "liquidation_price", "bankruptcy_price");
        answer.object("positions")
                .object(row.text(ReservedKeys.SUBACCOUNT))
                .put(row.text(ReservedKeys.MARKET), position);
    }

    private void addParameter(Members row) {
        for (String kind : List.of("number", "on", "access")) {
            if (row.get(kind) != null) {
                answer.object("params").put(row.text("name"), row.get(kind));
            }
        }
    }

    private void addMarket(Members row) {
        Members market = market(row.text("ticker")).put("id", row.get("hash"));
        row.members().keySet().removeAll(List.of("id", "ticker", "hash"));
        market.members().putAll(row.members());
    }

    private Members market(String ticker) {
        return (Members) answer.object(MARKETS).members().computeIfAbsent(ticker, first -> new Members());
    }

    /** Funds that differ in their feed or expiry may share a ticker. All but the first then add their number. */
    private void addFund(Members row) {
        Members funds = answer.object("insurance");
        String key = row.text("ticker");
        while (funds.get(key) != null) {
            key += " #" + row.text("fund");
        }
        Members fund = fund(row).copy(row, "denom", "balance", "total_shares");
        fund.object("shares");
        funds.put(key, fund);
    }

    private Members fund(Members row) {
        return fundsById.computeIfAbsent(row.text("fund"), first -> new Members());
    }

    private void addPool(Members row) {
        boolean vesting = Boolean.parseBoolean(row.text("vesting"));
        Members pool =
                vesting ? entry(vestingPools, "end", row.text("time")) : entry(rewardPools, "start", row.text("time"));
        pool.object("rewards").members().putAll(row.object("rewards").members());
        if (vesting) {
            pool.object("points");
        }
    }

    private void addPoints(Members row) {
        Members points = row.get("end") == null
                ? answer.object("reward_points")
                : entry(vestingPools, "end", row.text("end")).object("points");
        points.put(row.text(ACCOUNT), row.get("points"));
    }

    private static Members entry(Map<Long, Members> entries, String key, String number) {
        return entries.computeIfAbsent(Literals.time(number), first -> new Members().put(key, Json.number(first)));
    }
}

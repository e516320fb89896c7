package io.uncross.perf.flow;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.CreateInsuranceFundEncoder;
import io.uncross.protocol.sbe.FundCommunityPoolEncoder;
import io.uncross.protocol.sbe.GrantPriceFeederEncoder;
import io.uncross.protocol.sbe.LaunchRewardCampaignEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.SetMarketLimitsEncoder;
import io.uncross.protocol.sbe.StakeEncoder;
import io.uncross.protocol.text.CommandEncoder;
import io.uncross.protocol.text.TextCommand;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;

/** Sets up a new exchange for a flow: denoms, funded accounts, markets and incentives. */
public final class ExchangeSetup {
    /** The time of the block that sets it up, in Unix seconds. */
    public static final long START = 1_704_067_200;

    /** How long a discount bucket lasts, and a reward pool. */
    public static final long PERIOD_SECONDS = 86_400;

    /** What the accounts have of each denom they trade, all together: nearly the most that a supply may be. */
    static final long SUPPLY = 4_000_000_000_000L;

    static final String QUOTE = "usd";
    static final String ORACLE_BASE = "base";
    static final int FEEDER = 1;

    private static final int NATIVE_DENOM = 0;
    private static final int QUOTE_DENOM = 1;
    private static final int FIRST_BASE_DENOM = 2;
    private static final long REWARD = 1_000_000;

    private final MarketSpec spec;
    private final int accounts;
    private final CommandSink sink;
    private final CommandWriter writer;
    private final CommandEncoder encoder = new CommandEncoder(new Directory());

    ExchangeSetup(MarketSpec spec, int accounts, CommandSink sink) {
        this.spec = spec;
        this.accounts = accounts;
        this.sink = sink;
        writer = new CommandWriter(spec, sink);
    }

    /** Opens the accounts and the markets, and leaves a block open. */
    void open(long markPrice) {
        send("{'op':'register_denom','denom':'native','decimals':6,'native':true}");
        send("{'op':'register_denom','denom':'" + QUOTE + "','decimals':6}");
        for (int market = 0; market < spec.markets(); market++) {
            send("{'op':'register_denom','denom':'base" + market + "','decimals':6}");
        }
        writer.beginBlock(START);
        for (int account = 1; account <= accounts; account++) {
            fundAndDeposit(account, QUOTE_DENOM);
            if (!spec.perpetual()) {
                fundAndDeposit(account, FIRST_BASE_DENOM + spec.marketOf(account));
            }
        }
        if (spec.perpetual()) {
            launchPerpetual(markPrice);
            return;
        }
        for (int market = 0; market < spec.markets(); market++) {
            send("{'op':'launch_spot_market','base_denom':'base" + market + "'," + terms(market) + "}");
        }
    }

    /** Puts every account into a discount tier, and starts a campaign with one pool, which is paid as it ends. */
    void startIncentives() {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[1024]);
        MessageHeaderEncoder header = new MessageHeaderEncoder();
        StakeEncoder stake = new StakeEncoder().wrapAndApplyHeader(buffer, 0, header);
        Decimals.put(stake.amount(), 100, 0);
        for (int account = 1; account <= accounts; account++) {
            writer.fund(account, NATIVE_DENOM, 100);
            sink.accept(
                    buffer, 0, header.encodedLength() + stake.sender(account).encodedLength());
        }
        writer.fund(FEEDER, QUOTE_DENOM, REWARD);
        FundCommunityPoolEncoder donation = new FundCommunityPoolEncoder().wrapAndApplyHeader(buffer, 0, header);
        Decimals.put(donation.sender(FEEDER).denom(QUOTE_DENOM).amount(), REWARD, 0);
        sink.accept(buffer, 0, header.encodedLength() + donation.encodedLength());

        send("{'op':'set_params','trading_rewards_vesting_duration':0}");
        send("{'op':'set_fee_discount_schedule','bucket_count':2,'bucket_duration':" + PERIOD_SECONDS
                + ",'quote_denoms':['" + QUOTE + "'],'tiers':["
                + "{'maker_discount':'0.1','taker_discount':'0.1','stake':'10','activity':'1000'},"
                + "{'maker_discount':'0.2','taker_discount':'0.3','stake':'100','activity':'100000'}]}");

        buffer.setMemory(0, buffer.capacity(), (byte) 0);
        LaunchRewardCampaignEncoder campaign = new LaunchRewardCampaignEncoder().wrapAndApplyHeader(buffer, 0, header);
        campaign.duration(PERIOD_SECONDS).quoteDenomsCount(1).next().denom(QUOTE);
        campaign.disqualifiedMarketsCount(0);
        campaign.multipliersCount(0);
        var rewards = campaign.poolsCount(1).next().start(START + 1).rewardsCount(1);
        Decimals.put(rewards.next().denom(QUOTE_DENOM).amount(), REWARD, 0);
        sink.accept(buffer, 0, header.encodedLength() + campaign.encodedLength());
    }

    /** Gives the first market a price band of 5% around this price. */
    void setPriceBand(long referencePrice) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[1024]);
        MessageHeaderEncoder header = new MessageHeaderEncoder();
        SetMarketLimitsEncoder limits = new SetMarketLimitsEncoder().wrapAndApplyHeader(buffer, 0, header);
        Decimals.put(limits.priceBand(), 5, 2);
        Decimals.put(limits.referencePrice(), referencePrice, spec.pricePlaces());
        List.of(limits.maxOrderQuantity(), limits.maxOrderNotional(), limits.maxPosition(), limits.maxOpenInterest())
                .forEach(Decimals::putAbsent);
        sink.accept(buffer, 0, header.encodedLength() + limits.encodedLength());
    }

    private void fundAndDeposit(int account, int denom) {
        writer.fund(account, denom, SUPPLY / accounts);
        writer.deposit(account, denom, SUPPLY / accounts);
    }

    private void launchPerpetual(long markPrice) {
        UnsafeBuffer buffer = new UnsafeBuffer(new byte[1024]);
        MessageHeaderEncoder header = new MessageHeaderEncoder();
        GrantPriceFeederEncoder grant = new GrantPriceFeederEncoder().wrapAndApplyHeader(buffer, 0, header);
        grant.base(ORACLE_BASE).quote(QUOTE).relayer(FEEDER);
        sink.accept(buffer, 0, header.encodedLength() + grant.encodedLength());
        writer.relayPrice(FEEDER, markPrice);

        writer.fund(FEEDER, QUOTE_DENOM, REWARD);
        CreateInsuranceFundEncoder fund = new CreateInsuranceFundEncoder().wrapAndApplyHeader(buffer, 0, header);
        fund.sender(FEEDER).expiry(CreateInsuranceFundEncoder.expiryNullValue());
        fund.contract()
                .ticker(ticker(0))
                .quoteDenom(QUOTE)
                .oracleBase(ORACLE_BASE)
                .oracleQuote(QUOTE);
        Decimals.put(fund.amount(), REWARD, 0);
        sink.accept(buffer, 0, header.encodedLength() + fund.encodedLength());

        send("{'op':'launch_perpetual_market','oracle_base':'" + ORACLE_BASE + "','oracle_quote':'" + QUOTE
                + "','initial_margin_ratio':'0.05','maintenance_margin_ratio':'0.02'," + terms(0) + "}");
    }

    static String ticker(int market) {
        return "BASE" + market + "/USD";
    }

    private String terms(int market) {
        return "'ticker':'" + ticker(market) + "','quote_denom':'" + QUOTE
                + "','maker_fee_rate':'0.0005','taker_fee_rate':'0.001','min_price_tick_size':'1e-"
                + spec.pricePlaces() + "','min_quantity_tick_size':'1e-" + spec.quantityPlaces() + "'";
    }

    /** For the commands that name no id, and so need no events to be encoded. */
    private void send(String json) {
        int length = encoder.encode(TextCommand.parse(json.replace('\'', '"')));
        sink.accept(encoder.buffer(), 0, length);
    }
}

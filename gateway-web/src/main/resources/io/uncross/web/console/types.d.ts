// What the console reads from the gateway. Amounts are decimal strings, and times are Unix seconds.

export type Side = "buy" | "sell";
export type TradingMode = "open" | "call" | "post_only" | "cancel_only" | "halted";

export interface Market {
  id: string;
  ticker: string;
  kind: "spot" | "perpetual" | "expiry_future" | "binary_option";
  status: string;
  trading_mode?: TradingMode;
  until?: number;

  base_denom?: string;
  quote_denom: string;
  oracle_base?: string;
  maker_fee_rate: string;
  taker_fee_rate: string;
  min_price_tick_size: string;
  min_quantity_tick_size: string;
  min_notional: string;
  initial_margin_ratio?: string;
  maintenance_margin_ratio?: string;
  cross_margin?: boolean;
  price_band?: string;
  max_order_quantity?: string;
  max_position?: string;
  expiry?: number;
  last_price?: string;
  mark_price?: string;
  next_funding?: number;
  expected_funding_rate?: string;
  /** Only in the answer to `state`. */
  balance?: string;
}

export type Level = [price: string, quantity: string];

export interface BookMessage {
  snapshot: boolean;
  sequence: number;
  bids: Level[];
  asks: Level[];
}

export interface Trade {
  price: string;
  quantity: string;
  kind: "auction" | "market_buy" | "market_sell";
  time: number;
}

export interface Candle {
  time: number;
  open: string;
  high: string;
  low: string;
  close: string;
  volume: string;
}

export interface Funding {
  time: number;
  rate: string;
}

export interface Logon {
  token: string;
  account: string;
  scope: string;
}

export interface Answer {
  ok: boolean;
  error?: string;
  message?: string;
}

export interface Balance {
  place: string;
  subaccount?: string;
  denom: string;
  available: string;
  total: string;
}

export interface Order {
  order_id: number;
  cid?: string;
  subaccount: string;
  market: string;
  side: Side;
  type?: string;
  time_in_force?: string;
  /** A derivative order with no margin is reduce-only. */
  margin?: string;
  stage?: string;
  status?: string;
  price: string;
  trigger_price?: string;
  quantity: string;
  unfilled: string;
  time?: number;
}

export interface Fill {
  fill_id: string;
  cid?: string;
  subaccount: string;
  market: string;
  side: Side;
  role: string;
  price: string;
  quantity: string;
  fee: string;
  time: number;
}

export interface Position {
  subaccount: string;
  market: string;
  side: Side | "long" | "short";
  quantity: string;
  entry_price: string;
  margin: string;
  mark_price?: string;
  unrealised_profit?: string;
  margin_ratio?: string;
  liquidation_price?: string;
}

export interface CrossPool {
  subaccount: string;
  denom: string;
  equity: string;
  maintenance: string;
  requirement: string;
  free: string;
  stale: boolean;
}

export interface StatementEntry {
  time: number;
  reason: string;
  place: string;
  denom: string;
  amount: string;
}

export type Report =
  | ({ event: "fill"; block: number; index: number } & Omit<Fill, "fill_id">)
  | { event: "order_cancelled"; market: string; reason: string; unfilled: string }
  | { event: "position_liquidated" | "position_deleveraged"; market: string; price: string; quantity: string }
  | { event: "order_accepted" | "order_rested" | "balance_update" | "position_update" };

/** The sections of the answer to `state` that hold money. */
export interface ExchangeState {
  denoms: Record<string, { decimals: number; native: boolean }>;
  wallets: Record<string, Record<string, string>>;
  balances: Record<string, Record<string, { available: string; total: string }>>;
  markets: Record<string, Market>;
  insurance: Record<string, { denom: string; balance: string; total_shares: string }>;
  pools: { fees: Record<string, string>; community: Record<string, string> };
  stakes: Record<string, string>;
}

export interface Health {
  connected: boolean;
  history: boolean;
  /** In commands. */
  history_lag?: number;
  demo?: boolean;
}

export interface NodeSession {
  id: number;
  account: string | null;
  address: string;
  requests_per_second: number;
  requests: number;
  age_seconds: number;
}

export interface OperatorHealth {
  gateway: { sockets: number; tokens: number; sessions: number };
  latency_micros: { count: number; p50: number; p99: number; max: number };
  node?: {
    release: string;
    rules_version: number;
    healthy: boolean;
    role: string;
    commands: number;
    unforced_commands: number;
    disk_free_bytes: number;
    heap_max_bytes: number;
    state_bytes: number;
    sessions: NodeSession[] | null;
  } | null;
}

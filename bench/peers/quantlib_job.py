"""Prices options with QuantLib and times it: a job as JSON on standard input, the answer on standard output.

The job holds `requests` in freebound's form, with times that are whole days, an `engine`, and `runs`.
Only the pricing is timed. Building options and engines is left out, which favours QuantLib.
"""

import json
import sys
import time

import QuantLib as ql

TODAY = ql.Date(1, 1, 2024)
DAY_COUNTS = {365: ql.Actual365Fixed(), 360: ql.Actual360()}
LEAST_TIMED_SECONDS = 0.5


def days_a_year(request):
    return 360 if request["market"].get("dayCount") == "act/360" else 365


def date_after(years, request):
    return TODAY + round(years * days_a_year(request))


def market_of(request):
    """The spot, the rate and the yield."""

    def flat(rate):
        return ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAY_COUNTS[days_a_year(request)]))

    market = request["market"]
    return ql.QuoteHandle(ql.SimpleQuote(market["spot"])), flat(market["rate"]), flat(market.get("dividendYield", 0))


def process_of(request):
    spot, rate, dividend_yield = market_of(request)
    day_count = DAY_COUNTS[days_a_year(request)]
    volatility = ql.BlackConstantVol(TODAY, ql.NullCalendar(), request["model"]["volatility"], day_count)
    return ql.BlackScholesMertonProcess(spot, dividend_yield, rate, ql.BlackVolTermStructureHandle(volatility))


def asset_of(request, i):
    """One of several assets, each of which has its own yield and volatility."""
    market, model = request["market"], request["model"]
    return {
        "market": {**market, "spot": market["spot"][i], "dividendYield": market["dividendYield"][i]},
        "model": {"volatility": model["volatility"][i]},
    }


def differences_engine(request, steps, nodes, across, damping, scheme):
    model = request["model"]
    description = getattr(ql.FdmSchemeDesc, scheme)()
    if request["contract"]["type"] == "asian":
        return ql.FdBlackScholesAsianEngine(process_of(request), steps, nodes, across)
    if "underlying" in request["contract"]:
        processes = [process_of(asset_of(request, i)) for i in (0, 1)]
        return ql.Fd2dBlackScholesVanillaEngine(
            *processes, model["correlation"], nodes, across, steps, damping, description
        )
    if model["type"] == "black-scholes":
        return ql.FdBlackScholesVanillaEngine(process_of(request), steps, nodes, damping, description)
    spot, rate, dividend_yield = market_of(request)
    terms = [rate, dividend_yield, spot] + [model[name] for name in ("v0", "kappa", "theta", "volOfVol", "correlation")]
    grid = (steps, nodes, across, damping, description)
    if model["type"] == "heston":
        return ql.FdHestonVanillaEngine(ql.HestonModel(ql.HestonProcess(*terms)), *grid)
    jumps = [model["jumps"][name] for name in ("intensity", "mean", "stdDev")]
    return ql.FdBatesVanillaEngine(ql.BatesModel(ql.BatesProcess(*terms, *jumps)), *grid)


def option_of(request, engine):
    contract = request["contract"]
    payoff = ql.PlainVanillaPayoff(ql.Option.Call if contract["right"] == "call" else ql.Option.Put, contract["strike"])
    expiry = date_after(contract["maturity"], request)
    exercise = ql.AmericanExercise(TODAY, expiry) if "exercise" in contract else ql.EuropeanExercise(expiry)
    paid = [each for each in request["market"].get("dividends", []) if each["time"] <= contract["maturity"]]
    if contract["type"] == "asian":
        fixings = [date_after(each, request) for each in contract["fixings"]]
        option = ql.DiscreteAveragingAsianOption(ql.Average.Arithmetic, 0.0, 0, fixings, payoff, exercise)
    elif contract.get("underlying") == {"weights": [1, -1]}:
        option = ql.BasketOption(ql.SpreadBasketPayoff(payoff), exercise)
    elif paid:
        dates, amounts = [date_after(each["time"], request) for each in paid], [each["amount"] for each in paid]
        option = ql.DividendVanillaOption(payoff, exercise, dates, amounts)
    else:
        option = ql.VanillaOption(payoff, exercise)
    option.setPricingEngine(engine)
    return option


# Each engine gives (weight, option) terms, whose weighted sum is the price.
def integral_equation(request, legendre):
    return [(1, option_of(request, ql.QdFpAmericanEngine(process_of(request), ql.QdFpLegendreScheme(*legendre))))]


def differences(request, scheme, steps, nodes, across=None, damping=0):
    return [(1, option_of(request, differences_engine(request, steps, nodes, across, damping, scheme)))]


def extrapolated_differences(request, scheme, steps, nodes, across=None, damping=0, maturityPower=0):
    """2 V(2n) - V(n), as QuantLib's exercise is first order in time. Dividends follow its default, the spot model.

    An option takes n = steps * maturity ** maturityPower, so that short ones need not pay for long ones.
    """

    def option_with(step_count):
        return option_of(request, differences_engine(request, step_count, nodes, across, damping, scheme))

    coarse = round(steps * request["contract"]["maturity"] ** maturityPower)
    return [(2, option_with(2 * coarse)), (-1, option_with(coarse))]


def convertible_tree(request, steps):
    """A bond without coupons or credit, whose calls and puts are on single dates."""
    contract = request["contract"]
    expiry = date_after(contract["maturity"], request)
    rights = ql.CallabilitySchedule()
    for kind, windows in ((ql.Callability.Put, contract["puts"]), (ql.Callability.Call, contract["calls"])):
        for window in windows:
            clean = ql.BondPrice(window["cleanPrice"], ql.BondPrice.Clean)
            rights.append(ql.Callability(clean, kind, date_after(window["to"], request)))
    schedule = ql.Schedule([TODAY, expiry], ql.NullCalendar(), ql.Unadjusted)
    exercise = ql.AmericanExercise(TODAY, expiry)
    day_count = DAY_COUNTS[days_a_year(request)]
    bond = ql.ConvertibleZeroCouponBond(
        exercise, contract["conversionRatio"], rights, TODAY, 0, day_count, schedule, contract["face"]
    )
    no_spread = ql.QuoteHandle(ql.SimpleQuote(0.0))
    bond.setPricingEngine(ql.BinomialCRRConvertibleEngine(process_of(request), steps, no_spread))
    return [(1, bond)]


ENGINES = {
    "convertible-tree": convertible_tree,
    "integral-equation": integral_equation,
    "differences": differences,
    "extrapolated-differences": extrapolated_differences,
}


def seconds_to_price(options):
    start = time.perf_counter()
    for option in options:
        option.recalculate()  # NPV() alone would return a cached value.
    return time.perf_counter() - start


def run_job(requests, engine, runs):
    """With no runs asked for, prices once: enough to learn the error of a setting."""
    ql.Settings.instance().evaluationDate = TODAY
    settings = dict(engine)
    terms_of = ENGINES[settings.pop("type")]
    book = [terms_of(request, **settings) for request in requests]
    options = [option for terms in book for _, option in terms]
    times = [seconds_to_price(options)]
    while runs and (len(times) <= runs or sum(times) < LEAST_TIMED_SECONDS):
        times.append(seconds_to_price(options))
    prices = [sum(weight * option.NPV() for weight, option in terms) for terms in book]
    return {"prices": prices, "milliseconds": 1000 * min(times)}


if __name__ == "__main__":
    json.dump(run_job(**json.load(sys.stdin)), sys.stdout)

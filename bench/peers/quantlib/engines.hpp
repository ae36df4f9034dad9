// Each engine builds what a request needs, and returns the calculation that is timed.
#pragma once
#include <ql/cashflows/dividend.hpp>
#include <ql/exercise.hpp>
#include <ql/instruments/bonds/convertiblebonds.hpp>
#include <ql/math/optimization/levenbergmarquardt.hpp>
#include <ql/methods/lattices/binomialtree.hpp>
#include <ql/models/equity/batesmodel.hpp>
#include <ql/models/equity/hestonmodelhelper.hpp>
#include <ql/pricingengines/asian/fdblackscholesasianengine.hpp>
#include <ql/pricingengines/barrier/fdhestonbarrierengine.hpp>
#include <ql/pricingengines/basket/fd2dblackscholesvanillaengine.hpp>
#include <ql/pricingengines/blackformula.hpp>
#include <ql/pricingengines/bond/binomialconvertibleengine.hpp>
#include <ql/pricingengines/vanilla/analyticeuropeanengine.hpp>
#include <ql/pricingengines/vanilla/analytichestonengine.hpp>
#include <ql/pricingengines/vanilla/fdbatesvanillaengine.hpp>
#include <ql/pricingengines/vanilla/fdblackscholesvanillaengine.hpp>
#include <ql/pricingengines/vanilla/fdhestonvanillaengine.hpp>
#include <ql/pricingengines/vanilla/qdfpamericanengine.hpp>

#include "market.hpp"

using Calculation = std::function<double()>;

/** A request, and the `settings` of the engine that is to value it. */
struct Job {
  const Json &request, &settings, &contract;
  Timeline timeline;
  Asset asset;

  Job(const Json& request, const Json& settings)
      : request(request),
        settings(settings),
        contract(request.at("contract")),
        timeline(request),
        asset(request, timeline) {}

  Date expiry() const { return timeline.dateOf(contract.at("maturity")); }
  Option::Type right() const { return contract.at("right") == "call" ? Option::Call : Option::Put; }
};

inline Calculation priceOf(const shared_ptr<Instrument>& instrument, const shared_ptr<PricingEngine>& engine) {
  instrument->setPricingEngine(engine);
  return [instrument] {
    instrument->recalculate();  // NPV() alone would return a cached value.
    return instrument->NPV();
  };
}

inline shared_ptr<Instrument> optionOf(const Job& job) {
  const auto payoff = ext::make_shared<PlainVanillaPayoff>(job.right(), number(job.contract, "strike"));
  const Json* style = find(job.contract, "exercise");
  shared_ptr<Exercise> exercise = ext::make_shared<EuropeanExercise>(job.expiry());
  if (style && *style == "american") exercise = ext::make_shared<AmericanExercise>(TODAY, job.expiry());
  if (find(job.contract, "underlying"))
    return ext::make_shared<BasketOption>(ext::make_shared<SpreadBasketPayoff>(payoff), exercise);
  if (const Json* barrier = find(job.contract, "barrier"))
    return ext::make_shared<BarrierOption>(Barrier::UpOut, number(*barrier, "upper"), 0.0, payoff, exercise);
  if (job.contract.at("type") != "asian") return ext::make_shared<VanillaOption>(payoff, exercise);
  std::vector<Date> fixings;
  for (const auto& time : job.contract.at("fixings").as_array()) fixings.push_back(job.timeline.dateOf(time));
  return ext::make_shared<DiscreteAveragingAsianOption>(Average::Arithmetic, 0.0, 0, fixings, payoff, exercise);
}

/** The engine works out every Greek along with the price. */
inline Calculation formula(const Job& job) {
  return priceOf(optionOf(job), ext::make_shared<AnalyticEuropeanEngine>(job.asset.process));
}

/** Gauss-Laguerre quadrature of the settings' `order`, on the integrand that they name. */
inline Calculation hestonFormula(const Job& job) {
  using Engine = AnalyticHestonEngine;
  static const std::map<std::string, Engine::ComplexLogFormula> INTEGRANDS{
      {"AndersenPiterbarg", Engine::AndersenPiterbarg}, {"OptimalCV", Engine::OptimalCV}};
  const Json& model = job.request.at("model");
  const auto process = ext::make_shared<HestonProcess>(
      job.asset.rate, job.asset.yield, job.asset.spot, number(model, "v0"), number(model, "kappa"),
      number(model, "theta"), number(model, "volOfVol"), number(model, "correlation"));
  return priceOf(optionOf(job),
                 ext::make_shared<Engine>(ext::make_shared<HestonModel>(process),
                                          INTEGRANDS.at(job.settings.at("integrand").as_string().c_str()),
                                          Engine::Integration::gaussLaguerre(number(job.settings, "order"))));
}

/** Fits the request's model to its `quotes`, and gives the sum of the squared errors in volatility points. */
inline Calculation hestonFit(const Job& job) {
  const Json& start = job.request.at("model");
  const Asset& asset = job.asset;
  const auto model = ext::make_shared<HestonModel>(
      ext::make_shared<HestonProcess>(asset.rate, asset.yield, asset.spot, number(start, "v0"), number(start, "kappa"),
                                      number(start, "theta"), number(start, "volOfVol"), number(start, "correlation")));
  const auto engine = ext::make_shared<AnalyticHestonEngine>(model, Size(number(job.settings, "order")));
  std::vector<shared_ptr<CalibrationHelper>> helpers;
  for (const auto& quote : job.request.at("quotes").as_array()) {
    const auto helper = ext::make_shared<HestonModelHelper>(
        Period(job.timeline.dateOf(quote.at("maturity")) - TODAY, Days), NullCalendar(), asset.spot,
        number(quote, "strike"), Handle<Quote>(ext::make_shared<SimpleQuote>(number(quote, "volatility"))), asset.rate,
        asset.yield, BlackCalibrationHelper::ImpliedVolError);
    helper->setPricingEngine(engine);
    helpers.push_back(helper);
  }
  return [model, helpers, first = model->params()] {
    LevenbergMarquardt optimiser(1e-8, 1e-8, 1e-8);
    model->setParams(first);
    model->calibrate(helpers, optimiser, EndCriteria(400, 40, 1e-8, 1e-8, 1e-8));
    double sum = 0;
    for (const auto& helper : helpers) sum += std::pow(100 * helper->calibrationError(), 2);
    return sum;
  };
}

inline Calculation integralEquation(const Job& job) {
  const auto sizes = boost::json::value_to<std::vector<Size>>(job.settings.at("legendre"));
  const auto scheme = ext::make_shared<QdFpLegendreScheme>(sizes.at(0), sizes.at(1), sizes.at(2), sizes.at(3));
  return priceOf(optionOf(job), ext::make_shared<QdFpAmericanEngine>(job.asset.process, scheme));
}

/** Cash dividends follow QuantLib's default, the spot model. */
inline DividendSchedule dividendsOf(const Job& job) {
  DividendSchedule schedule;
  if (const Json* dividends = find(job.request.at("market"), "dividends"))
    for (const auto& each : dividends->as_array())
      if (number(each, "time") <= number(job.contract, "maturity"))
        schedule.push_back(
            ext::make_shared<FixedDividend>(number(each, "amount"), job.timeline.dateOf(each.at("time"))));
  return schedule;
}

inline shared_ptr<PricingEngine> differencesEngine(const Job& job, Size steps) {
  static const std::map<std::string, FdmSchemeDesc> SCHEMES{{"Douglas", FdmSchemeDesc::Douglas()},
                                                            {"CraigSneyd", FdmSchemeDesc::CraigSneyd()},
                                                            {"Hundsdorfer", FdmSchemeDesc::Hundsdorfer()}};
  const auto& scheme = SCHEMES.at(job.settings.at("scheme").as_string().c_str());
  const Size nodes = number(job.settings, "nodes"), across = number(job.settings, "across", 0);
  const Size damping = number(job.settings, "damping", 0);
  const Json& model = job.request.at("model");
  const Asset& asset = job.asset;
  if (job.contract.at("type") == "asian")
    return ext::make_shared<FdBlackScholesAsianEngine>(asset.process, steps, nodes, across);
  if (find(job.contract, "underlying"))
    return ext::make_shared<Fd2dBlackScholesVanillaEngine>(asset.process, Asset(job.request, job.timeline, 1).process,
                                                           number(model, "correlation"), nodes, across, steps, damping,
                                                           scheme);
  if (model.at("type") == "black-scholes")
    return ext::make_shared<FdBlackScholesVanillaEngine>(asset.process, dividendsOf(job), steps, nodes, damping,
                                                         scheme);

  const double v0 = number(model, "v0"), kappa = number(model, "kappa"), theta = number(model, "theta");
  const double volOfVol = number(model, "volOfVol"), rho = number(model, "correlation");
  if (model.at("type") == "heston") {
    const auto process =
        ext::make_shared<HestonProcess>(asset.rate, asset.yield, asset.spot, v0, kappa, theta, volOfVol, rho);
    const auto heston = ext::make_shared<HestonModel>(process);
    if (find(job.contract, "barrier"))
      return ext::make_shared<FdHestonBarrierEngine>(heston, steps, nodes, across, damping, scheme);
    return ext::make_shared<FdHestonVanillaEngine>(heston, steps, nodes, across, damping, scheme);
  }
  const Json& jumps = model.at("jumps");
  const auto process =
      ext::make_shared<BatesProcess>(asset.rate, asset.yield, asset.spot, v0, kappa, theta, volOfVol, rho,
                                     number(jumps, "intensity"), number(jumps, "mean"), number(jumps, "stdDev"));
  return ext::make_shared<FdBatesVanillaEngine>(ext::make_shared<BatesModel>(process), steps, nodes, across, damping,
                                                scheme);
}

/** An option takes steps × maturity ^ maturityPower, so that short ones need not pay for long ones. */
inline Size stepsOf(const Job& job) {
  const double stretch = std::pow(number(job.contract, "maturity"), number(job.settings, "maturityPower", 0));
  return std::max(1.0, std::round(number(job.settings, "steps") * stretch));
}

inline Calculation differences(const Job& job) { return priceOf(optionOf(job), differencesEngine(job, stepsOf(job))); }

/** 2 V(2n) - V(n), as QuantLib's exercise is first order in time. */
inline Calculation extrapolatedDifferences(const Job& job) {
  const auto coarse = differences(job), fine = priceOf(optionOf(job), differencesEngine(job, 2 * stepsOf(job)));
  return [=] { return 2 * fine() - coarse(); };
}

/** A bond without coupons or credit, whose calls and puts are on single dates. */
inline Calculation convertibleTree(const Job& job) {
  CallabilitySchedule rights;
  for (const auto& [name, type] : {std::pair{"puts", Callability::Put}, std::pair{"calls", Callability::Call}})
    for (const auto& window : job.contract.at(name).as_array()) {
      const Bond::Price clean(number(window, "cleanPrice"), Bond::Price::Clean);
      rights.push_back(ext::make_shared<Callability>(clean, type, job.timeline.dateOf(window.at("to"))));
    }
  const auto bond = ext::make_shared<ConvertibleZeroCouponBond>(
      ext::make_shared<AmericanExercise>(TODAY, job.expiry()), number(job.contract, "conversionRatio"), rights, TODAY,
      0, job.timeline, Schedule({TODAY, job.expiry()}, NullCalendar(), Unadjusted), number(job.contract, "face"));
  const Handle<Quote> noSpread(ext::make_shared<SimpleQuote>(0.0));
  return priceOf(
      bond, ext::make_shared<BinomialConvertibleEngine<CoxRossRubinstein>>(job.asset.process, stepsOf(job), noSpread));
}

/** The terms of Black's formula for a request with a `quote` and no dividends. */
struct BlackQuote {
  Option::Type right;
  double strike, intrinsic, rootTime, discount, forward, quote, accuracy;

  explicit BlackQuote(const Job& job)
      : right(job.right()),
        strike(number(job.contract, "strike")),
        intrinsic(right * (job.asset.spot->value() - strike)),
        rootTime(std::sqrt(number(job.contract, "maturity"))),
        discount(job.asset.rate->discount(job.expiry())),
        forward(job.asset.spot->value() * job.asset.yield->discount(job.expiry()) / discount),
        quote(number(job.request, "quote")),
        accuracy(number(job.settings, "accuracy")) {}

  double volatility(double within) const {
    return blackFormulaImpliedStdDev(right, strike, forward, quote, discount, 0, Null<Real>(), within) / rootTime;
  }
  double vega(double volatility) const {
    return rootTime * blackFormulaStdDevDerivative(strike, forward, volatility * rootTime, discount);
  }
};

inline Calculation europeanVolatility(const Job& job) {
  return [black = BlackQuote(job)] { return black.volatility(black.accuracy); };
}

/**
 * Secants over the integral equation, from the European volatility and vega. The step from a price within
 * `accuracy` of the quote is the last, and is not priced.
 */
inline Calculation americanVolatility(const Job& job) {
  return [black = BlackQuote(job), price = integralEquation(job), quoted = job.asset.volatility] {
    const auto residualAt = [&](double volatility) {
      quoted->setValue(volatility);
      return price() - black.quote;
    };
    double volatility = black.volatility(1e-8), slope = black.vega(volatility), residual = residualAt(volatility);
    for (int steps = 0; steps < 30 && std::abs(residual) > black.accuracy; steps++) {
      const double next = std::clamp(volatility - residual / slope, volatility / 2, 2 * volatility);
      const double nextResidual = residualAt(next);
      // At its exercise value the price is flat, and gives no secant: go back half way.
      if (nextResidual + black.quote <= black.intrinsic + 1e-9) {
        slope *= 2;
        continue;
      }
      slope = (nextResidual - residual) / (next - volatility);
      volatility = next;
      residual = nextResidual;
    }
    return volatility - residual / slope;
  };
}

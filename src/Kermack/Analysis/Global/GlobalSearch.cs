using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Analysis.Basis;
using Kermack.Analysis.Conservation;
using Kermack.Analysis.Equilibria;
using Kermack.Analysis.Proofs;
using Kermack.Analysis.Stability;
using Kermack.Analysis.Steady;
using Kermack.Numerics;

namespace Kermack.Analysis.Global;

/// <summary>
/// Settles each equilibrium's global stability: a witness against it, else a checked proof, else what sampling suggests.
/// </summary>
internal sealed class GlobalSearch
{
    private const int MostStates = 30;

    private readonly ConservedClass system;
    private readonly EquilibriumList list;
    private readonly IReadOnlyList<Abbreviation> abbreviations;
    private readonly IEnumerable<ConservedClass> versions;
    private readonly Attempts attempts;
    private readonly LineProof? line;
    private readonly PlanarProof? plane;
    private readonly Expr? integral;

    private GlobalSearch(ModelAnalysis analysis, ConservedClass system)
    {
        (this.system, list, abbreviations) = (system, analysis.Equilibria, analysis.Reproduction?.Abbreviations ?? []);
        versions = analysis.Classes.IsSmall ? analysis.Classes.InSymbols.Where(CoversCurrentValues) : [];
        attempts = new Attempts(system.Subject, analysis.Conserved.Laws);
        if (
            system.Subject.Values.IsComplete
            && list.Continua.Count == 0
            && (list.Standing == Standing.Proved || list.Reason == Valuation.RoundingReason)
        )
        {
            var low = new LowDimensions(system, [.. list.Current.Select(each => each.Point)], analysis.Positive.IsProved);
            (line, plane, integral) = (low.Line(), low.Plane(), Integral(system));
        }
    }

    private Subject Subject => system.Subject;

    private bool IsWithinReach => system.States.Count <= MostStates && system.States.All(Subject.IsPopulation);

    public static GlobalPicture Run(ModelAnalysis analysis)
    {
        var list = analysis.Equilibria;
        if (list.Standing == Standing.NotFound || analysis.Classes.AtValues is not { } system)
        {
            return new GlobalPicture { Standing = Standing.NotFound, Reason = list.Reason };
        }

        var search = new GlobalSearch(analysis, system);
        GlobalStability[] verdicts = [.. list.Current.Select(search.Decide)];
        return new GlobalPicture
        {
            Verdicts = verdicts,
            Elsewhere =
            [
                .. list
                    .Others.Select(formula => (formula, Proof: search.InGeneral(formula)))
                    .Where(each => each.Proof is not null)
                    .Select(each => (each.formula, each.Proof!)),
            ],
            PhaseLine = search.line,
            Plane = search.plane,
            FirstIntegral = search.integral is null
                ? null
                : (list.InSymbols is { } general ? Integral(general) : null) ?? search.integral,
            Standing = verdicts.Select(each => each.Standing).DefaultIfEmpty(list.Standing).Min(),
            Notes =
            [
                .. verdicts.SelectMany(each => each.General?.Provisos ?? []).Distinct(),
                .. analysis.Model.Events.Count > 0 ? ["This is for the model without its events."] : Array.Empty<string>(),
            ],
        };
    }

    /// <summary>The first integral is verified by differentiating it.</summary>
    private static Expr? Integral(ConservedClass system) => WorkBudget.Within(Budgets.Formula, () =>
        {
            var (notation, rates) = (system.Subject.Notation, system.Free.Zip(system.ReducedRates).ToDictionary());
            return LogarithmicIntegral
                .Of(notation.Ring, system.Free, system.ReducedRates)
                .Where(each => each.Logarithmic.Keys.All(system.Subject.IsPopulation))
                .Select(each => each.DividedBy(Scale(each)).ToExpr(notation.Simplifier))
                .FirstOrDefault(each => notation.Ring.Convert(each.Derivative(rates.GetValueOrDefault)).IsZero);

            // With denominators cleared, and the logarithms subtracted.
            static RationalFunction Scale(LogarithmicIntegral each) =>
                RationalFunction.Of(
                    -(each.Logarithmic.Values.First().CommonSign ?? -1),
                    each.Linear.Values.Concat(each.Logarithmic.Values)
                        .Select(weight => weight.Denominator)
                        .Aggregate(PolynomialGcd.Lcm)
                );
        });

    private GlobalStability Decide(Equilibrium equilibrium)
    {
        var (point, exactness) = (equilibrium.Point, Subject.Values.IsExact ? Standing.Proved : Standing.Numerical);
        var open = new GlobalStability(equilibrium, GlobalVerdict.NotProved) { Standing = Standing.NotFound };
        if (Against(equilibrium) is var (witness, standing))
        {
            return open with
            {
                Verdict = GlobalVerdict.Disproved,
                Witness = witness,
                Standing = standing < exactness ? standing : exactness,
                General =
                    witness.Kind == WitnessKind.Unstable && point.Values.Contains(0) ? InGeneral(equilibrium.Formula) : null,
                AttractsWithout =
                    Subject.Values.IsExact && IsWithinReach
                        ? WorkBudget.Within(Budgets.Formula, () => AttractedFace(point)) ?? []
                        : [],
                IsCentre = witness.Kind == WitnessKind.FirstIntegral && IsExtremum(point),
            };
        }

        var numbers = IsWithinReach && point.Standing == Standing.Proved ? SampledClaim.AtValues(system, point) : null;
        var proof = numbers is null ? null : WorkBudget.Within(2 * Budgets.Formula, () => Prove(numbers));
        var general =
            (
                proof is not null && equilibrium.Formula is { } formula && CoversCurrentValues(formula.Source.System)
                    ? InGeneral(formula)
                    : null
            )
                is { } direct
            && HoldsNow(direct)
                ? direct
            : numbers is not null && versions.FirstOrDefault() is { } version
                ? WorkBudget.Within(Budgets.Formula, () => GeneralProof.Starred(version, equilibrium, attempts))
            : null;
        bool holds = proof is not null || line?.AllLeadTo(point) == true || plane?.Attractor == point,
            isGeneralNow = HoldsNow(general);
        bool isProved = isGeneralNow || (holds && Subject.Values.IsExact);
        var found = open with
        {
            Lyapunov = isProved ? proof ?? general?.Proof : null,
            Numbers = proof is null ? null : numbers,
            General = general,
            IsGeneralNow = isGeneralNow,
        };
        if (isProved)
        {
            return found with { Verdict = GlobalVerdict.Proved, Standing = Standing.Proved };
        }

        var sample = system.States.Count > MostStates ? null : BasinSample.Of(system, point);
        return sample?.Stray is { } stray
            ? found with
            {
                Verdict = GlobalVerdict.Disproved,
                Witness = new Witness(WitnessKind.Start, stray),
                Sample = sample,
                Standing = Standing.Numerical,
            }
            : found with
            {
                Sample = sample,
                Reason =
                    holds ? Valuation.RoundingReason
                    : system.States.Count > MostStates ? $"no proof is sought for more than {MostStates} states"
                    : "no Lyapunov function of the kinds that were tried fits",
            };
    }

    private (Witness Witness, Standing Standing)? Against(Equilibrium equilibrium)
    {
        bool IsInterior(IReadOnlyList<double> state) =>
            state.Where((_, k) => Subject.IsPopulation(system.States[k])).All(value => value > 0);

        if (equilibrium.Stability.Eigenvalues.Any(each => each.Real > 0))
        {
            return (new Witness(WitnessKind.Unstable), equilibrium.Stability.Standing);
        }

        var rivals = list
            .Current.Where(other => other != equilibrium)
            .OrderBy(other => other.Stability.Verdict != Verdict.Stable);
        if (
            rivals.FirstOrDefault(other => other.Stability.Verdict == Verdict.Stable || IsInterior(other.Point.Values)) is
            { } rival
        )
        {
            return (
                new Witness(WitnessKind.OtherEquilibrium, rival.Point.Values),
                IsInterior(rival.Point.Values) ? rival.Point.Standing : rival.Stability.Standing
            );
        }

        if (line?.Stretches.FirstOrDefault(stretch => stretch.Goal != equilibrium.Point) is { } astray)
        {
            double place = Math.Clamp(equilibrium.Point[line.State], astray.Lower, astray.Upper),
                step = Math.Min((astray.Upper - astray.Lower) / 2, Math.Abs(place) + 1);
            double start = place == astray.Upper ? place - step : place + step;
            return (
                new Witness(
                    WitnessKind.Start,
                    [.. system.States.Select(state => system.Reduce(state).Evaluate(name => name == line.State ? start : 0))]
                ),
                Standing.Proved
            );
        }

        return integral is not null && IsInterior(equilibrium.Point.Values)
            ? (new Witness(WitnessKind.FirstIntegral), Standing.Proved)
            : null;
    }

    private LyapunovProof? Prove(SampledClaim numbers) => attempts.Proofs(numbers, system).FirstOrDefault();

    private GeneralProof? InGeneral(EquilibriumFormula? formula) =>
        formula is { Linearisation.Stable: not { Shown.IsZero: true } } or { Linearisation: null }
        && IsWithinReach
        && formula.Source.System.Rates.All(rate =>
            !rate.Nodes()
                .Any(node => node is Call or Power { WholeExponent: null } && node.ContainsAny(Subject.Model.StateSymbols))
        )
            ? WorkBudget.Within(Budgets.Formula, () => GeneralProof.Find(formula, abbreviations, attempts))
            : null;

    /// <summary>
    /// A proof in symbols takes its parameters to be positive, so one that is zero now must have been fixed at that.
    /// </summary>
    private bool CoversCurrentValues(ConservedClass version) =>
        !version
            .Rates.Concat(version.Laws.Select(law => law.Total))
            .SelectMany(formula => formula.Symbols)
            .Any(name => Subject.Notation.Value(name) == 0);

    private bool HoldsNow(GeneralProof? general) =>
        general?.Condition is { Plain: var condition }
            ? Subject.Model.AtCurrentValues(condition).Enclose(_ => Interval.Entire) is { Lower: 1, MayBeUndefined: false }
            : general is not null && Subject.Values.IsExact;

    private Symbol[]? AttractedFace(SteadyPoint point)
    {
        var numbers = SampledClaim.AtValues(system, point);
        return
            numbers.Claim.Equilibrium.Count > 0
            && point.Values.Any(value => value != 0)
            && Repulsion.Invaders(numbers.Claim, function => point.SignOf(numbers.Claim.Ring.ToExpr(function))) is { } absent
            && Prove(numbers.Without(absent)) is not null
            ? absent
            : null;
    }

    private bool IsExtremum(SteadyPoint point) =>
        integral is not null
        && system.Free is [var x, var y]
        && point.SignOf(integral.Derivative(x)) == 0
        && point.SignOf(integral.Derivative(y)) == 0
        && point.SignOf(integral.Derivative(x).Derivative(x) * integral.Derivative(y).Derivative(y)) > 0;
}

using Kermack.Algebra;
using Kermack.Algebra.Expressions;
using Kermack.Models;
using Kermack.Numerics.Sampling;

namespace Kermack.Formats.Drafts;

/// <summary>
/// Decides which names are <c>real</c>, since other formats do not say. A state is a population if it does not start below
/// zero, and either the file calls it an amount or no trial state is found at which its rate takes it below zero.
/// </summary>
internal sealed class SignInference
{
    /// <summary>The operations to spend on trial states in one pass, and the bounds on their number.</summary>
    private const int Work = 2_000_000,
        FewestTrials = 4,
        MostTrials = 200;

    /// <summary>In a sum of rates, terms that cancel leave about this share of their size at most.</summary>
    private const double Rounding = 1e-9;

    private readonly CompartmentModel model;
    private readonly HashSet<Symbol> real = [];

    /// <summary>Many rates may share one remainder. What is found for it holds until another name turns out real.</summary>
    private readonly Dictionary<Expr, bool> drains = [];

    private SignInference(CompartmentModel model) => this.model = model;

    public static CompartmentModel Apply(CompartmentModel model, Func<Symbol, bool> isAmount)
    {
        var real = new SignInference(model).FindReal(isAmount);
        return model with
        {
            States = [.. model.States.Select(state => state with { IsReal = real.Contains(state.Symbol) })],
            Parameters = [.. model.Parameters.Select(each => each with { IsReal = real.Contains(each.Symbol) })],
        };
    }

    /// <summary>A sum such as N − S − I, which stands for a compartment that the model leaves out.</summary>
    private bool IsRemainder(Expr node) =>
        node is Sum
        && node.Terms.Where(term => term.ContainsAny(model.StateSymbols)).ToList() is { Count: > 0 } states
        && states.TrueForAll(term => -term is Symbol name && !real.Contains(name))
        && (node - Expr.Add(states)).Evaluate() > 0;

    private HashSet<Symbol> FindReal(Func<Symbol, bool> isAmount)
    {
        real.UnionWith(model.Parameters.Where(each => each.Value?.Evaluate() < 0).Select(each => each.Symbol));
        real.UnionWith(
            model.States.Where(state => model.AtCurrentValues(state.InitialSymbol).Evaluate() < 0).Select(state => state.Symbol)
        );
        var assignments = model.Events.SelectMany(change => change.Assignments).ToList();
        var rates = model
            .States.Zip(model.Rates)
            .Where(pair => !isAmount(pair.First.Symbol))
            .ToDictionary(pair => pair.First.Symbol, pair => model.AtCurrentValues(pair.Second));
        int trials = (int)Math.Clamp(Work / (1 + rates.Values.Sum(rate => (long)rate.Size)), FewestTrials, MostTrials);
        var readers = rates
            .SelectMany(pair => pair.Value.Symbols, (pair, read) => (read, pair.Key))
            .Concat(assignments.SelectMany(each => model.Expand(each.Value).Symbols, (each, read) => (read, Key: each.Target)))
            .ToLookup(pair => pair.read, pair => pair.Key);
        var values = assignments.ToLookup(each => each.Target, each => each.Value);
        var pending = new Queue<Symbol>(rates.Keys.Concat(values.Select(group => group.Key)));
        while (pending.TryDequeue(out var name))
        {
            bool IsNegative(Expr value) =>
                model.IndexOf(name) < 0 || value.Symbols.Count == 0
                    ? !IsPlainlyNonNegative(model.Expand(value))
                    : !isAmount(name) && model.AtCurrentValues(value).Evaluate() < 0;

            if (
                !real.Contains(name)
                && (values[name].Any(IsNegative) || (rates.TryGetValue(name, out var rate) && CanDrain(name, rate, trials)))
            )
            {
                real.Add(name);
                drains.Clear();
                readers[name].ToList().ForEach(pending.Enqueue);
            }
        }

        return real;
    }

    private bool IsPlainlyNonNegative(Expr value) =>
        value switch
        {
            { Symbols.Count: 0 } => !(value.Evaluate() < 0),
            Symbol name => !real.Contains(name),
            Call { Function: Function.Exp or Function.Abs } => true,
            Call { Function: Function.If } => value.Operands.Skip(1).All(IsPlainlyNonNegative),
            Call => false,
            Power power => IsPlainlyNonNegative(power.Base),
            _ => value.Coefficient.Sign > 0 && value.Operands.All(IsPlainlyNonNegative),
        };

    private bool CanDrain(Symbol state, Expr rate, int trials) =>
        IsEverNegative(rate, state, [.. RemaindersIn(rate).Where(remainder => !CanDrain(remainder, trials))], trials);

    /// <summary>Whether a remainder can fall through zero, as r − z does in Lorenz's equations. It is then no compartment.</summary>
    private bool CanDrain(Expr remainder, int trials)
    {
        if (drains.TryGetValue(remainder, out bool known))
        {
            return known;
        }

        var first = remainder.Symbols.First(name => model.StateSymbols.Contains(name));
        Expr rest = remainder + first;
        var rate = model
            .AtCurrentValues(
                -Expr.Add(remainder.Symbols.Select(name => model.IndexOf(name) is >= 0 and var k ? model.Rates[k] : 0))
            )
            .Substitute(name => name == first ? rest : null);
        return drains[remainder] = IsEverNegative(rate, null, [rest, .. RemaindersIn(rate)], trials, Rounding);
    }

    private IEnumerable<Expr> RemaindersIn(Expr rate) => rate.Nodes().Skip(1).Where(IsRemainder);

    /// <summary>Tries states at which one is zero, if it is named, and some formulas are not negative.</summary>
    private bool IsEverNegative(Expr rate, Symbol? zero, Expr[] kept, int trials, double rounding = 0)
    {
        Symbol[] names = [.. rate.Symbols.Union(kept.SelectMany(formula => formula.Symbols))];
        var random = RandomStream.Of(0, 0);
        var point = new Dictionary<Symbol, double>();
        double At(Expr formula) => formula.Evaluate(name => point[name]);
        for (int trial = 0; trial < trials; trial++)
        {
            foreach (var name in names)
            {
                double size = Math.Pow(10, 12 * random.Uniform() - 6);
                point[name] =
                    name == zero ? 0
                    : real.Contains(name) && random.Uniform() < 0.5 ? -size
                    : size;
            }

            if (
                At(rate) is < 0 and var value
                && (rounding == 0 || -value > rounding * rate.Terms.Sum(term => Math.Abs(At(term))))
                && kept.All(formula => At(formula) >= 0)
            )
            {
                return true;
            }
        }

        return false;
    }
}

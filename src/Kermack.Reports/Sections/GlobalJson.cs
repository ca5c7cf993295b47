using System.Text.Json.Nodes;
using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;
using Kermack.Algebra.RealNumbers;
using Kermack.Analysis;
using Kermack.Analysis.Global;
using Kermack.Analysis.Proofs;
using Kermack.Reports.Documents;
using Kermack.Reports.Prose;

namespace Kermack.Reports.Sections;

/// <summary>The key <c>global</c> of an equilibrium.</summary>
internal sealed class GlobalJson(ModelAnalysis analysis) : Wording(analysis)
{
    /// <param name="found">Null for an equilibrium in symbols alone.</param>
    /// <param name="general">Its proof in symbols, if it has one.</param>
    public JsonObject Of(GlobalStability? found, GeneralProof? general)
    {
        bool isProved = found?.Verdict == GlobalVerdict.Proved;
        var function =
            general is not null && found?.IsGeneralNow != false
                ? new ProofFormulas(general.Proof, constant => Notation.Simplifier.Write(constant)).Explicit?.Substitute(
                    found?.Stars ?? []
                )
                : found?.FunctionAtValues(Analysis.Subject);
        var needed = found?.Lyapunov?.Needed ?? [.. Analysis.Equilibria.States.Where(Analysis.Subject.IsPopulation)];
        return new JsonObject
        {
            ["proved"] = isProved,
            ["lyapunov"] = function is null ? null : Notation.Plain(function).ToString(),
            ["condition"] = general?.Condition?.Plain.ToString(),
            ["for_all_values"] = general is not null && found?.IsGeneralNow != false,
            ["region"] = !isProved
                ? null
                : needed
                    .Select(state => Expr.Apply(Function.Greater, state, 0))
                    .Aggregate((Expr)1, (all, next) => Expr.Apply(Function.And, all, next))
                    .ToString(),
            ["verdict"] = found?.Verdict switch
            {
                GlobalVerdict.Proved => "proved",
                GlobalVerdict.Disproved => "disproved",
                _ => "not proved",
            },
            ["standing"] = found?.Standing.Label,
            ["method"] =
                !isProved ? null
                : found!.Lyapunov is { } used
                    ? used.Certificate.Terms.Count > 0 ? "lyapunov"
                        : "linear"
                : Analysis.Global.PhaseLine is null ? "poincare-bendixson"
                : "phase line",
            ["witness"] = found?.Witness is not { } witness
                ? null
                : new JsonObject
                {
                    ["kind"] = witness.Kind switch
                    {
                        WitnessKind.Unstable => "unstable",
                        WitnessKind.OtherEquilibrium => "equilibrium",
                        WitnessKind.Start => "start",
                        _ => "first integral",
                    },
                    ["state"] = witness.State is null
                        ? null
                        : new JsonObject(
                            Analysis.Equilibria.States.Zip(witness.State, (name, value) =>
                                KeyValuePair.Create(name.Name, (JsonNode?)value)
                            )
                        ),
                },
            ["samples"] = found?.Sample is { } sample
                ? new JsonObject { ["starts"] = sample.Starts, ["arrived"] = sample.Arrived }
                : null,
            ["certificate"] = found?.Lyapunov is { } certified ? Certificate(certified, found.Numbers?.Root) : null,
        };
    }

    /// <summary>Exact, so that another program can check it.</summary>
    private JsonObject Certificate(LyapunovProof proof, RealRoot? algebraic)
    {
        var (ring, certificate, root) = (proof.Claim.Ring, proof.Certificate, Notation.Unused("theta", "root"));
        JsonNode Text(Expr formula) =>
            formula
                .Substitute(name =>
                    name == SampledClaim.Generator ? root
                    : name.Name.EndsWith('*') ? new Symbol(name.Name[..^1] + "_star")
                    : null
                )
                .ToString();
        JsonNode Exact(RationalFunction function) => Text(ring.ToExpr(function));
        JsonArray All<T>(IEnumerable<T> items, Func<T, JsonNode> write) => [.. items.Select(write)];
        JsonObject ByState<T>(IReadOnlyDictionary<Symbol, T> values, Func<T, JsonNode> write) =>
            new(values.Select(entry => KeyValuePair.Create(entry.Key.Name, (JsonNode?)write(entry.Value))));

        return new JsonObject
        {
            ["root"] = algebraic is null
                ? null
                : new JsonObject
                {
                    ["name"] = root.Name,
                    ["polynomial"] = Exact(algebraic.Polynomial),
                    ["between"] = All([algebraic.Lower, algebraic.Upper], end => Text(end)),
                },
            ["census"] = proof.Claim.Census is var (name, sum) ? new JsonObject { [name.Name] = Text(sum) } : null,
            ["equilibrium"] = ByState(proof.Claim.Equilibrium, Exact),
            ["rates"] = ByState(certificate.Rates, Text),
            ["limits"] = All(certificate.Limits, total => new JsonObject
            {
                ["sum"] = Text(total.Sum),
                ["level"] = Exact(total.Level),
                ["decay"] = Exact(total.Decay),
            }),
            ["bounded"] = All(certificate.Bounds, Text),
            ["terms"] = All(certificate.Terms, term => new JsonObject
            {
                ["state"] = term.State.Name,
                ["shape"] = term.Shape.ToString().ToLowerInvariant(),
                ["weight"] = Exact(term.Weight),
            }),
            ["divisor"] = Exact(certificate.Divisor),
            ["excesses"] = All(certificate.Excesses, each => new JsonObject
            {
                ["weight"] = Exact(each.Weight),
                ["monomial"] = Text(ring.ToExpr(each.Monomial)),
                ["mean"] = Text(ring.ToExpr(each.Mean)),
            }),
            ["squares"] = All(certificate.Squares, each => new JsonObject
            {
                ["weight"] = Exact(each.Weight),
                ["monomial"] = Text(ring.ToExpr(each.Monomial)),
                ["root"] = Exact(each.Root),
            }),
        };
    }
}

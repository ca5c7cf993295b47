using Kermack.Algebra.Expressions;
using Kermack.Algebra.Polynomials;

namespace Kermack.Analysis.Proofs;

/// <summary>
/// A claim that <see cref="LyapunovChecker"/> has verified, with what it deduced on the way. Nothing else can make one.
/// </summary>
internal sealed class LyapunovProof
{
    private LyapunovProof(Claim claim, LyapunovCertificate certificate) => (Claim, Certificate) = (claim, certificate);

    public Claim Claim { get; }

    public LyapunovCertificate Certificate { get; }

    /// <summary>Where V′ stays zero, each of these states in turn has this value, in u.</summary>
    public IReadOnlyList<(Symbol State, RationalFunction Value)> Deductions { get; private set; } = [];

    /// <summary>The states that then obey stable linear equations.</summary>
    public IReadOnlyList<Symbol> Rest { get; private set; } = [];

    /// <summary>The populations that must start positive. The others may start at zero.</summary>
    public IReadOnlyList<Symbol> Needed { get; private set; } = [];

    /// <summary>In a limiting system, the populations whose growth keeps solutions from ending on the boundary.</summary>
    public IReadOnlyList<Symbol> Invaders { get; private set; } = [];

    /// <exception cref="RefusedException">Some step does not hold.</exception>
    public static LyapunovProof Check(Claim claim, LyapunovCertificate certificate)
    {
        var checker = new LyapunovChecker(claim, certificate);
        checker.CheckReduction();
        var followers = checker.CheckBounds();
        var invariance = checker.CheckInvariance(checker.CheckDerivative(), followers);
        return new LyapunovProof(claim, certificate)
        {
            Invaders = checker.CheckPersistence(),
            Deductions = [.. invariance.Fixed.Select(entry => ((Symbol)claim.Ring[entry.Key], entry.Value))],
            Rest = [.. invariance.Free.Select(variable => (Symbol)claim.Ring[variable])],
            Needed =
                certificate.Limits.Count > 0
                    ? claim.States
                    :
                    [
                        .. checker
                            .Vulnerable.SelectMany(state =>
                                state == claim.Census?.Name ? claim.Census.Value.Sum.Symbols : [state]
                            )
                            .Distinct(),
                    ],
        };
    }
}

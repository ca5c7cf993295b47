using Kermack.Analysis.Proofs;

namespace Kermack.Analysis.Global;

/// <summary>A search expects most of what it proposes to be refused.</summary>
internal static class Checked
{
    /// <summary>The first certificate that the checker accepts.</summary>
    public static LyapunovProof? First(Claim claim, IEnumerable<LyapunovCertificate> candidates) =>
        candidates
            .Select(certificate => OrNull(() => LyapunovProof.Check(claim, certificate)))
            .FirstOrDefault(proof => proof is not null);

    public static T? OrNull<T>(Func<T> check)
        where T : class
    {
        try
        {
            return check();
        }
        catch (RefusedException)
        {
            return null;
        }
    }
}

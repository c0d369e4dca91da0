using Qsvd.Pipelines;

namespace Qsvd;

/// <summary>The signed eigenvalues of a Hermitian matrix, with their vectors.</summary>
public sealed class EigenResult : SpectrumResult
{
    internal EigenResult(Spectrum spectrum)
        : base(spectrum) => Vectors = spectrum.Parts[0].ToColumns();

    /// <summary>The eigenvectors, one in each column.</summary>
    public ComplexMatrix Vectors { get; }
}

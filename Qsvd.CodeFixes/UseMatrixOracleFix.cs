using System.Composition;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using static Microsoft.CodeAnalysis.CSharp.SyntaxFactory;

namespace Qsvd.CodeFixes;

/// <summary>QSVD004: declares the matrix as a general square one.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp), Shared]
public sealed class UseMatrixOracleFix() : OracleFix("QSVD004")
{
    /// <summary>None: fixes of one method's attributes each rewrite the whole method.</summary>
    public override FixAllProvider? GetFixAllProvider() => null;

    private protected override (string, SyntaxNode, SyntaxNode)? Propose(SyntaxNode node, string? value, SemanticModel model)
    {
        if (node is not AttributeSyntax { Parent.Parent: MethodDeclarationSyntax method } attribute)
        {
            return null;
        }

        // A size parameter becomes two, which no longer suits the method's other Hermitian attributes.
        var hasSize = method.ParameterList.Parameters.Count == 3;
        var constructor = model.GetSymbolInfo(attribute).Symbol;
        var attributes = method.AttributeLists.SelectMany(list => list.Attributes).Where(other =>
            other == attribute
                || (hasSize && SymbolEqualityComparer.Default.Equals(model.GetSymbolInfo(other).Symbol, constructor)));
        var name = model.NameOf("MatrixOracleAttribute", attribute).Replace("MatrixOracleAttribute", "MatrixOracle");
        var changed = method.ReplaceNodes(attributes, (old, _) => Generalise(old, name));
        return ("Use MatrixOracle", method, hasSize ? WithSecondSize(changed) : changed);
    }

    private static AttributeSyntax Generalise(AttributeSyntax attribute, string name)
    {
        var dimension = attribute.ArgumentList!.Arguments[0];
        var size = AttributeArgument(dimension.Expression.WithoutTrivia());
        return attribute.ReplaceNode(dimension, size.WithTriviaFrom(dimension)).WithArgument(1, size)
            .WithName(ParseName(name).WithTriviaFrom(attribute.Name));
    }

    /// <summary>The new parameter is optional, so that calls of the method still compile.</summary>
    private static MethodDeclarationSyntax WithSecondSize(MethodDeclarationSyntax method)
    {
        var taken = new HashSet<string>(method.DescendantTokens().Select(token => token.ValueText));
        var name = Enumerable.Range(0, taken.Count + 1).Select(count => "columns" + new string('_', count))
            .First(free => !taken.Contains(free));
        var list = method.ParameterList;
        var added = ParseParameterList($"(int _, {list.Parameters[2].Type} {name} = 0)").Parameters.GetWithSeparators().Skip(1);
        return method.WithParameterList(
            list.WithParameters(SeparatedList<ParameterSyntax>(list.Parameters.GetWithSeparators().AddRange(added))));
    }
}

module.exports = { sender: 'desk@library.example', loanDays: 14, finePerDay: 2 };
